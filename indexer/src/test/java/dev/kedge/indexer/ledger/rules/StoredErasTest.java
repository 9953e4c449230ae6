package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.update;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.LedgerLoader;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.sql.Sessions;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The eras that the preview blocks lack, through the writer and its tables. */
class StoredErasTest {

    /** The writer loads its state from the tables at each start, so they must hold the pointers, vouchers and late registrations. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void aWriterThatKeepsStartingAgainHasTheLedgerThatMemoryHas(long seed) {
        EraChain chain = RandomChain.of(seed);
        List<ForgedBlock> blocks = chain.blocks();
        Ledger inMemory = chain.newLedger();
        Iterator<LedgerBlock> next = chain.ledgerBlocks().iterator();
        inMemory.apply(next.next());
        try (TestWriter index = started(chain)) {
            for (int from = 0; from < blocks.size(); from += 23) {
                List<ForgedBlock> batch = blocks.subList(from, Math.min(blocks.size(), from + 23));
                index.append(batch).closeWriter();
                batch.forEach(block -> inMemory.apply(next.next()));

                LedgerState stored = Sessions.read(
                        index.url, sql -> sql.transactionResult(tx -> tx.dsl().connectionResult(LedgerLoader::load)));
                assertThat(StateText.withoutHolders(stored)).isEqualTo(StateText.withoutHolders(inMemory.state()));
            }
            index.assertSound();
        }
    }

    /** It has a block in every slot, so that the last one that counts for the next epoch is known exactly. */
    @Test
    void theNoncesFollowEachErasProtocol() {
        Hash entropy = Hash.of(new byte[] {1});
        EraChain chain = EraChain.fromByron(List.of(EraChain.voucher(1, ADA)), files -> {})
                .every(1);
        chain.addByron(EraChain.voucher(1, 0).address(), EraChain.voucher(2, 0).address(), 0);
        chain.add(update(1, extraEntropy(new CborWriter().array(2).number(1).bytes(entropy))))
                .growInto(2);
        chain.add(update(2, extraEntropy(new CborWriter().array(1).number(0)))).growInto(3);
        for (int version = 3; version <= 9; version++) {
            chain.forkTo(version).growInto(version + 1);
        }
        chain.growInto(12);

        Map<Long, Hash> expected = noncesOf(chain, Map.of(2L, entropy));
        try (TestWriter index = started(chain).append(chain.blocks());
                Snapshots snapshots = Snapshots.single(index.url)) {
            Map<Long, Hash> stored = snapshots.readUnfinished(
                    snapshot -> LedgerAt.of(snapshot, snapshot.tip()).nonces(expected.keySet()));
            assertThat(stored).hasSize(12).isEqualTo(expected);
        }
    }

    /** The rules UPDN and TICKN, and Praos as ouroboros-consensus has it. Null is the neutral nonce. */
    private static Map<Long, Hash> noncesOf(EraChain chain, Map<Long, Hash> entropyByEpoch) {
        Timeline timeline = chain.genesis.network().timeline();
        Hash evolving = Hash.fromHex("1a3be38bcbb7911969283716ad7aa550250226b76a61fc51cc9a9a35d9276d81");
        Hash candidate = evolving;
        Hash lastParent = null;
        Hash earlierParent = null;
        Map<Long, Hash> nonces = new TreeMap<>(Map.of(1L, evolving));
        for (ForgedBlock block : chain.blocks().subList(1, chain.blocks().size())) {
            Header header = block.header();
            long epoch = timeline.epochOf(header.slot());
            if (!nonces.containsKey(epoch)) {
                nonces.put(epoch, combine(combine(candidate, earlierParent), entropyByEpoch.get(epoch)));
                earlierParent = lastParent;
            }
            byte[] output = EraBlocks.vrfOutput(header.slot());
            boolean praos = header.era().atLeast(Era.BABBAGE);
            evolving = combine(
                    evolving,
                    Hash.of(
                            praos
                                    ? Hash.of(ArrayUtils.insert(0, output, (byte) 'N'))
                                            .bytes()
                                    : output));
            if (header.slot() - timeline.firstSlotOf(epoch) < (header.era() == Era.CONWAY ? 60 : 70)) {
                candidate = evolving;
            }
            lastParent = header.previous();
        }
        return nonces;
    }

    private static Hash combine(Hash nonce, Hash other) {
        return other == null ? nonce : Hash.of(ArrayUtils.addAll(nonce.bytes(), other.bytes()));
    }

    private static Map<Parameter, ParameterValue> extraEntropy(CborWriter nonce) {
        return Map.of(Parameter.EXTRA_ENTROPY, new ParameterValue(nonce.toBytes()));
    }

    private static TestWriter started(EraChain chain) {
        TestWriter index = new TestWriter();
        index.writer().startAtGenesis(chain.genesis, false);
        return index;
    }
}
