package dev.kedge.indexer.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.ledger.LedgerLoader;
import dev.kedge.store.sql.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger of an index checks every withdrawal and the pots, so it follows only a chain that obeys it. */
class SimulatedLedgerTest {
    private static final int EPOCH_LENGTH = 300;
    private static final int LAST_EPOCH = 14;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLedgerFollowsAGeneratedChainThroughForksOverBoundaries(long seed) {
        ChainGenerator generator = new ChainGenerator(ChainShape.small(seed).withEpochLength(EPOCH_LENGTH));
        LedgerState generators = generator.ledger().state();
        Random random = new Random(seed);
        List<ForgedBlock> blocks = new ArrayList<>();
        int forksOverBoundaries = 0;
        boolean aPoolRetired = false;
        try (TestWriter index = new TestWriter()) {
            index.writer().startAtGenesis(generator.genesis(), false);
            blocks.addAll(Stream.generate(generator::next).limit(20).toList());
            index.append(blocks);
            while (generators.epoch() < LAST_EPOCH) {
                long before = generators.epoch();
                int depth = 1 + random.nextInt(12);
                generator.undo(depth);
                forksOverBoundaries += generators.epoch() < before ? 1 : 0;
                blocks.subList(blocks.size() - depth, blocks.size()).clear();
                List<ForgedBlock> branch =
                        Stream.generate(generator::next).limit(depth + 12L).toList();
                index.switchTo(blocks.get(blocks.size() - 1).header().hash(), branch);
                blocks.addAll(branch);
                aPoolRetired |= generators.book(Book.POOLS).values().stream().anyMatch(Pool::retired);
            }

            assertThat(forksOverBoundaries).isGreaterThan(2);
            assertThat(aPoolRetired).isTrue();
            List<String> faults = Sessions.read(
                    index.url,
                    sql -> sql.fetch("SELECT reason FROM ledger_fault").getValues(0, String.class));
            assertThat(faults).isEmpty();
            LedgerState indexed = Sessions.read(index.url, sql -> sql.connectionResult(LedgerLoader::load));
            assertThat(indexed.figures().all()).isEqualTo(generators.figures().all());
            assertThat(indexed.book(Book.EPOCHS).values().stream().map(EpochStart::pots))
                    .hasSizeGreaterThan(LAST_EPOCH)
                    .isEqualTo(generators.book(Book.EPOCHS).values().stream()
                            .map(EpochStart::pots)
                            .toList());
        }

        BlockReader reader = generator.genesis().network().blockReader();
        List<Credential> paidOut = blocks.stream()
                .flatMap(block -> reader.read(Span.of(block.cbor())).transactions().stream())
                .filter(Transaction::valid)
                .flatMap(tx -> tx.withdrawals().stream())
                .filter(withdrawal -> withdrawal.lovelace().signum() > 0)
                .map(withdrawal -> withdrawal.account().stake())
                .toList();
        assertThat(paidOut)
                .containsAnyElementsOf(generator.cast().poolOwners())
                .containsAnyElementsOf(generator.cast().stakeCredentials());
    }
}
