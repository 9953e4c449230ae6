package dev.kedge.indexer.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.indexer.files.ImportFiles;
import dev.kedge.indexer.files.Importer;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.prune.Sweep;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.Upgrade;
import dev.kedge.store.verify.Verifier;
import dev.kedge.store.write.IndexWriter;
import dev.kedge.store.write.Indexes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** A database of its own, with a writer on it. */
public class TestWriter implements AutoCloseable {
    /** A batch of this size holds only a few blocks. */
    public static final long A_FEW_BLOCKS = 300_000;

    public final DatabaseUrl url;
    private final boolean ownsDatabase;
    private IndexWriter writer;

    public TestWriter() {
        url = TestDatabase.migrated();
        ownsDatabase = true;
    }

    /** Uses a database that the test creates and drops itself. */
    public TestWriter(DatabaseUrl url) {
        this.url = url;
        ownsDatabase = false;
    }

    public static TestWriter of(TestChain chain) {
        TestWriter index = new TestWriter();
        index.writer().startAtGenesis(chain.genesis, false);
        return index.append(chain.blocks());
    }

    public IndexWriter writer() {
        if (writer == null) {
            writer = IndexWriter.open(url);
        }
        return writer;
    }

    /** Frees the lock for another writer. */
    public void closeWriter() {
        if (writer != null) {
            writer.close();
            writer = null;
        }
    }

    public TestWriter append(List<ForgedBlock> blocks) {
        writer().append(decoded(blocks));
        return this;
    }

    public TestWriter append(ForgedBlock block) {
        return append(List.of(block));
    }

    public void rollBackTo(Hash hash) {
        writer().rollBackTo(writer().read(chain -> chain.find(hash)).orElseThrow());
    }

    /** Changes forks as a follower does: no reader sees the rollback without the new branch. */
    public void switchTo(Hash forkPoint, List<ForgedBlock> branch) {
        ChainLink fork = writer().read(chain -> chain.find(forkPoint)).orElseThrow();
        writer().switchTo(fork, writer().read(chain -> chain.depthOf(fork)), decoded(branch));
    }

    public Importer.Result importFiles(Genesis genesis, boolean partial, long batchBytes, Path... paths) {
        try {
            return new Importer(writer(), genesis.network(), (tip, bytes) -> {}, batchBytes)
                    .run(ImportFiles.under(List.of(paths)), () -> genesis, partial);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** It frees the writer's lock first, or the upgrade would wait for it. The genesis may be null. */
    public void upgrade(Genesis genesis) {
        closeWriter();
        try {
            new Upgrade(url, OptionalLong.empty(), A_FEW_BLOCKS).run(genesis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Prunes the blocks up to the one in this slot, or as many as lie k below the tip. The sweep may be left behind. */
    public void pruneTo(long slot) {
        Timeline timeline = writer().origin().orElseThrow().network().timeline();
        writer().pruner()
                .keep(Duration.between(
                        timeline.timeOf(slot + 1),
                        timeline.timeOf(writer().tip().slot())));
        writer().pruner().finish();
        writer().pruner().keep(null);
    }

    /** Takes out of the trees all that pruning has left in them. */
    public void sweep() {
        Sessions.read(
                url,
                sql -> sql.connectionResult(connection -> {
                    Sweep sweep = new Sweep(connection, Indexes.THINNINGS);
                    sweep.rewind();
                    assertThat(sweep.advance(Long.MAX_VALUE)).isFalse();
                    HoldingWindow.touch(connection);
                    return true;
                }));
    }

    public long prunedSlot() {
        return Sessions.read(url, sql -> sql.connectionResult(PrunedTo::slot));
    }

    public Map<String, String> tables() {
        return Tables.of(url);
    }

    public void execute(String sql) {
        Sessions.read(url, database -> database.execute(sql));
    }

    public void assertSound() {
        assertSound(url);
    }

    public static void assertSound(DatabaseUrl url) {
        assertThat(Verifier.run(url, (checked, inAll) -> {}))
                .isNotEmpty()
                .allSatisfy(
                        check -> assertThat(check.breaches()).as("%s", check).isZero());
    }

    public static void assertLedgerFollows(DatabaseUrl url) {
        List<String> faults = Sessions.read(
                url, sql -> sql.fetch("SELECT reason FROM ledger_fault").getValues(0, String.class));
        assertThat(faults).as("why the ledger has stopped").isEmpty();
    }

    private List<DecodedBlock> decoded(List<ForgedBlock> blocks) {
        BlockReader reader = new BlockReader(21_600);
        return blocks.stream()
                .map(block -> DecodedBlock.of(reader.read(Span.of(block.cbor())), writer().keys()))
                .toList();
    }

    @Override
    public void close() {
        closeWriter();
        if (ownsDatabase) {
            TestDatabase.drop(url);
        }
    }
}
