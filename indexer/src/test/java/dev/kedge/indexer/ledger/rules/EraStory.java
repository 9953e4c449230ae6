package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.delegateVote;
import static dev.kedge.indexer.ledger.rules.Act.instantReward;
import static dev.kedge.indexer.ledger.rules.Act.proposeHardFork;
import static dev.kedge.indexer.ledger.rules.Act.registerDrep;
import static dev.kedge.indexer.ledger.rules.Act.retireDrep;
import static dev.kedge.indexer.ledger.rules.Act.stake;
import static dev.kedge.indexer.ledger.rules.Act.update;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.ForgedBlock;
import java.util.List;
import java.util.Map;

/** Chains of other eras and versions than a {@code LedgerChain} has, for the APIs' tests. */
public record EraStory(Genesis genesis, List<ForgedBlock> blocks) {
    public static final Hash ENTROPY = Hash.of(new byte[] {1});

    /**
     * Epoch 0 is Byron's, and epochs 1 and 2 are Shelley's, with mainnet's parameters. Staker 3 delegates 1,000 lovelace to pool 1,
     * and gets 70 from the reserves on entering epoch 2. That epoch has the extra {@link #ENTROPY}.
     */
    public static EraStory ofShelley() {
        EraChain chain = EraChain.fromByron(List.of(EraChain.voucher(1, EraChain.ADA)), files -> {});
        chain.addByron(EraChain.voucher(1, 0).address(), EraChain.voucher(2, 0).address(), 0);
        chain.add(Act.registerPool(TwoPools.FIRST), stake(3, 1_000, 1), instantReward(Act.Pot.RESERVES, 3, 70));
        byte[] entropy = new CborWriter().array(2).number(1).bytes(ENTROPY).toBytes();
        return of(chain.add(update(1, Map.of(Parameter.EXTRA_ENTROPY, new ParameterValue(entropy))))
                .growInto(2));
    }

    /**
     * Version 10 is proposed in the second block, and begins in epoch 2. Stakers 3 and 4 move to DRep 13 under version 9, from DReps
     * 11 and 12. Then 11 retires in epoch 1, and 12 in epoch 2.
     */
    public static EraStory intoVersion10() {
        EraChain chain = TwoPools.on(EraChain.at(9, EraChain::needingNoVotes).every(10));
        chain.add(proposeHardFork(1, 10), registerDrep(11), registerDrep(12), registerDrep(13));
        chain.add(delegateVote(3, 11), delegateVote(3, 13), delegateVote(4, 12), delegateVote(4, 13));
        return of(chain.growInto(1).add(retireDrep(11)).growInto(2).add(retireDrep(12)));
    }

    /** Starts an empty index with this chain. */
    public <W extends TestWriter> W writeTo(W index) {
        index.writer().startAtGenesis(genesis, false);
        index.append(blocks);
        return index;
    }

    private static EraStory of(EraChain chain) {
        return new EraStory(chain.genesis, chain.blocks());
    }
}
