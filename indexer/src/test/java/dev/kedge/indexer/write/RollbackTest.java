package dev.kedge.indexer.write;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RollbackTest {
    @Test
    void rollingTheRealChainBackEqualsImportingOnlyThatFar(@TempDir Path folder) throws IOException {
        Random random = new Random(2);
        // Most transactions are in the later chunks.
        List<Integer> chunks = List.of(
                random.nextInt(150), 190 + random.nextInt(30), 220 + random.nextInt(30), 250 + random.nextInt(19));
        Deque<Map.Entry<Hash, Map<String, String>>> points = new ArrayDeque<>();
        try (TestWriter grown = new TestWriter();
                TestWriter whole = new TestWriter()) {
            for (int chunk : chunks) {
                List<Span> blocks = Preview.blocksOf(chunk);
                Span last = blocks.get(random.nextInt(blocks.size()));
                Path cut = Files.write(
                        folder.resolve(Preview.chunk(chunk).getFileName()), Arrays.copyOf(last.source(), last.end()));
                Path[] files = Stream.concat(IntStream.range(0, chunk).mapToObj(Preview::chunk), Stream.of(cut))
                        .toArray(Path[]::new);
                points.push(Map.entry(
                        grown.importFiles(Preview.GENESIS, false, 300_000, files)
                                .tip()
                                .hash(),
                        grown.tables()));
            }
            whole.importFiles(Preview.GENESIS, false, 8 << 20, Preview.folder());
            assertThat(whole.tables()).isEqualTo(Preview.tables());
            for (var point : points) {
                assertThat(whole.tables()).isNotEqualTo(point.getValue());
                whole.rollBackTo(point.getKey());
                assertThat(whole.tables()).isEqualTo(point.getValue());
            }
            whole.importFiles(Preview.GENESIS, false, 1 << 20, Preview.folder());
            assertThat(whole.tables()).isEqualTo(Preview.tables());
        }
    }

    @Test
    void theOtherBranchEqualsAFreshApplyOfIt() {
        TestChain chain = new TestChain();
        ForgedTx shared = chain.tx().pay(base(1, 2), 5).build();
        chain.add(shared);
        Map<AssetId, BigInteger> token = Map.of(asset(1, "a"), BigInteger.TEN);
        chain.add(new TxBuilder()
                .spend(shared.output(0))
                .pay(base(3, 4), 5, token)
                .mint(token)
                .build());
        try (TestWriter index = TestWriter.of(chain)) {
            index.rollBackTo(chain.undo(1));
            // The same output, address and asset come again, behind others that now take their ids.
            index.append(chain.add(
                    chain.tx().pay(base(5, 6), 1).build(),
                    new TxBuilder()
                            .spend(shared.output(0))
                            .pay(base(3, 4), 4, token)
                            .mint(token)
                            .build()));
            assertSameAsFresh(index, chain);
        }
    }

    @Test
    void aFailedCommitLeavesNothingBehindInTheTablesOrTheCaches() {
        TestChain chain = new TestChain();
        chain.add(chain.tx().pay(base(1, 2), 5).build());
        try (TestWriter index = TestWriter.of(chain)) {
            index.execute("ALTER TABLE utxo ADD CONSTRAINT refuse CHECK (lovelace <> 13)");
            ForgedBlock refused = chain.add(chain.tx().pay(base(3, 4), 13).build());
            assertThatThrownBy(() -> index.append(refused)).isInstanceOf(DatabaseException.class);
            chain.undo(1);
            index.append(
                    chain.add(chain.tx().pay(base(5, 6), 1).pay(base(3, 4), 12).build()));
            assertSameAsFresh(index, chain);
        }
    }

    private static void assertSameAsFresh(TestWriter index, TestChain chain) {
        try (TestWriter fresh = TestWriter.of(chain)) {
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
        index.assertSound();
    }
}
