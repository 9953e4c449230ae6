package dev.kedge.indexer.support;

import static dev.kedge.indexer.support.GovernanceTxs.actionOf;
import static dev.kedge.indexer.support.GovernanceTxs.member;
import static dev.kedge.indexer.support.GovernanceTxs.pool;
import static dev.kedge.indexer.support.LedgerChain.ADA;
import static dev.kedge.ledger.governance.Electorate.asDrep;
import static dev.kedge.ledger.model.Ballot.Choice.ABSTAIN;
import static dev.kedge.ledger.model.Ballot.Choice.NO;
import static dev.kedge.ledger.model.Ballot.Choice.YES;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A chain with every status of a DRep, a proposal and a committee member, which ends at the first block of epoch 6. A proposal can be
 * voted on for two epochs after its own, and a DRep stays active for three. No staker earns rewards.
 *
 * <pre>
 * staker   ada  pool  vote             member  hot key  term
 *      1  1000     1  LARGE                21       31   100
 *      2   200     2  SCRIPT               22       32   100
 *      3    30     1  IDLE                 23       33   100
 *      4     4     2  abstain              24       34     1
 *      5    50     2  no confidence        25  resigns   100
 *      6     7     1  LEAVING              26     none   100
 * </pre>
 */
public final class GovernedChain {
    public static final Credential LARGE = TestChain.key(11);
    public static final Credential SCRIPT = Credential.script(TestChain.key(12).hash());
    /** Never votes. */
    public static final Credential IDLE = TestChain.key(13);
    /** Retires in epoch 2. */
    public static final Credential LEAVING = TestChain.key(14);

    public static final Credential GUARDRAILS =
            Credential.script(TestChain.key(15).hash());
    public static final int PROPOSER = 8;

    public final LedgerChain chain = new LedgerChain(files -> {
        files.withObject("/shelley/protocolParams").put("rho", 0);
        files.withObject("/conway").put("govActionLifetime", 2).put("dRepActivity", 3);
        GovernanceTxs.elect(files, Map.of(21, 100, 22, 100, 23, 100, 24, 1, 25, 100, 26, 100));
    });

    public final GovernanceTxs txs = new GovernanceTxs(chain);

    /** A constitution that is proposed in epoch 1, and gets the committee's last vote in epoch 2. */
    public final ActionId winner;
    /** Another constitution of epoch 1. */
    public final ActionId rival;
    /** Information, of epoch 1. */
    public final ActionId notice;
    /** A motion of no confidence, of epoch 4. */
    public final ActionId motion;

    public GovernedChain() {
        register();
        chain.growInto(1, 1);
        winner = propose(txs.proposeConstitution(PROPOSER, "winner", GUARDRAILS));
        rival = propose(txs.proposeConstitution(PROPOSER, "rival", GUARDRAILS));
        notice = propose(txs.proposeInfo(PROPOSER));
        chain.add(
                1,
                txs.vote(member(31), winner, YES),
                txs.vote(member(32), winner, NO),
                txs.vote(member(34), winner, YES),
                txs.vote(asDrep(LARGE), winner, YES),
                txs.vote(asDrep(SCRIPT), winner, ABSTAIN));
        chain.growInto(2, 1).add(1, txs.vote(member(32), winner, YES), txs.retireDrep(LEAVING));
        chain.growInto(3, 1)
                .add(
                        1,
                        txs.vote(asDrep(SCRIPT), winner, NO),
                        txs.vote(asDrep(SCRIPT), rival, YES),
                        txs.vote(asDrep(LARGE), notice, ABSTAIN),
                        txs.vote(pool(1), notice, YES));
        chain.growInto(4, 1);
        motion = propose(txs.proposeNoConfidence(PROPOSER));
        chain.add(1, txs.vote(pool(2), motion, YES));
        chain.growInto(6, 1);
    }

    /** The height of an epoch's first block. */
    public static long startOf(long epoch) {
        return epoch * LedgerChain.EPOCH_LENGTH / LedgerChain.SLOTS_PER_BLOCK;
    }

    private void register() {
        chain.add(1, chain.registerPool(1, 9, 0), chain.registerPool(2, 9, 0));
        chain.add(
                1,
                Stream.of(IDLE, LARGE, SCRIPT, LEAVING).map(txs::registerDrep).toArray(ForgedTx[]::new));
        stake(1, 1000, 1, DrepChoice.of(LARGE));
        stake(2, 200, 2, DrepChoice.of(SCRIPT));
        stake(3, 30, 1, DrepChoice.of(IDLE));
        stake(4, 4, 2, DrepChoice.ABSTAIN);
        stake(5, 50, 2, DrepChoice.NO_CONFIDENCE);
        stake(6, 7, 1, DrepChoice.of(LEAVING));
        chain.add(
                1,
                IntStream.rangeClosed(21, 24)
                        .mapToObj(cold -> txs.authorize(cold, cold + 10))
                        .toArray(ForgedTx[]::new));
        chain.add(1, txs.resign(25, "farewell"), txs.updateDrep(LARGE, "large"));
    }

    private void stake(int staker, long ada, int pool, DrepChoice vote) {
        chain.add(1, chain.stake(staker, ada * ADA, pool), txs.delegate(staker, vote));
    }

    private ActionId propose(ForgedTx tx) {
        chain.add(1, tx);
        return actionOf(tx);
    }
}
