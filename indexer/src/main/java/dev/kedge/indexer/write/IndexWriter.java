package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.schema.jooq.Tables.CHAIN;
import static dev.kedge.schema.jooq.Tables.SYNC_STATE;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.NodeTip;
import dev.kedge.indexer.decode.DecodedBlock;
import dev.kedge.indexer.decode.Tip;
import dev.kedge.schema.DatabaseUrl;
import dev.kedge.schema.Migrations;
import dev.kedge.schema.Origin;
import dev.kedge.schema.Sessions;
import dev.kedge.schema.TipChannel;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Appends blocks to the index and takes them back. Each call is one transaction. For one thread at a time. */
public final class IndexWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IndexWriter.class);
    /** Long enough for the server to notice that the last writer was killed. */
    private static final Duration LOCK_WAIT = Duration.ofSeconds(5);

    private static final int DEEP_ROLLBACK = 1_000;

    private final WriterSession session;
    private final DSLContext sql;
    private final StoredChain chain;
    private final DeferredIndexes indexes;
    private @Nullable Memory memory;
    private @Nullable NodeTip heard;

    /** What is kept between batches. It is dropped with any transaction that may have made it wrong. */
    private record Memory(Origin origin, Tip tip, KeyIds ids) {}

    private IndexWriter(WriterSession session) {
        this.session = session;
        sql = Sessions.sql(session.connection());
        chain = new StoredChain(sql);
        indexes = new DeferredIndexes(sql);
    }

    public static IndexWriter open(DatabaseUrl url) {
        return tryOpen(url, LOCK_WAIT)
                .orElseThrow(
                        () -> new KedgeException(
                                "Another Kedge is writing to this index. Stop that `run` or `import` first; `serve` can stay."));
    }

    /** Empty while another process is the writer. */
    public static Optional<IndexWriter> tryOpen(DatabaseUrl url, Duration wait) {
        Migrations.apply(url);
        return WriterSession.open(url, wait).map(IndexWriter::new);
    }

    public Optional<Origin> origin() {
        return session.inTransaction(() -> Origin.read(sql));
    }

    public <T> T read(Function<StoredChain, T> question) {
        return session.inTransaction(() -> question.apply(chain));
    }

    /** The tip of an index that has been started. */
    public Tip tip() {
        return memory != null ? memory.tip() : session.inTransaction(() -> recall().tip());
    }

    /** Starts an empty index with the network's initial funds. */
    public void startAtGenesis(Genesis genesis, boolean deferIndexes) {
        Network network = genesis.network();
        start(
                Origin.after(network, network.genesisHash(), Point.GENESIS_SLOT),
                List.of(DecodedBlock.of(genesis.block())),
                deferIndexes);
    }

    /** Starts an empty index mid-chain, after the given block. */
    public void startAfter(Network network, Hash hash, @Nullable Long slot, boolean deferIndexes) {
        start(Origin.after(network, hash, slot), List.of(), deferIndexes);
    }

    /** Writes all the blocks or none. One that does not link, or spends what is not there, is a {@link BadBlockException}. */
    public void append(List<DecodedBlock> blocks) {
        if (!blocks.isEmpty()) {
            Memory kept = memory;
            memory = null;
            memory = session.inTransaction(() -> write(kept != null ? kept : recall(), blocks));
        }
    }

    /** Like {@link #append}, but keeps the blocks before a bad one. */
    public void appendWhileGood(List<DecodedBlock> blocks) {
        try {
            append(blocks);
        } catch (BadBlockException e) {
            append(blocks.subList(0, e.placeIn(blocks)));
            throw e;
        }
    }

    /** Undoes every block after one that {@link StoredChain} returned. */
    public void rollBackTo(Tip target) {
        if (!target.hash().equals(tip().hash())) {
            switchTo(target, List.of());
        }
    }

    /** Undoes every block after the fork and writes the other branch, in one transaction. */
    public void switchTo(Tip fork, List<DecodedBlock> branch) {
        buildIndexes();
        memory = null;
        WriterSession.Work<Memory> work = () -> {
            if (chain.find(fork.hash()).isEmpty()) {
                sql.update(CHAIN)
                        .set(CHAIN.BASE_HASH, fork.hash().bytes())
                        .set(CHAIN.BASE_SLOT, fork.slot())
                        .execute();
            }
            undoAfter(StoredChain.lastSlotKeptBy(fork), Objects.requireNonNullElse(fork.slot(), Point.GENESIS_SLOT));
            return write(recall(), branch);
        };
        boolean deep = read(stored -> stored.depthOf(fork)) > DEEP_ROLLBACK;
        memory = deep ? session.inLongTransaction(work) : session.inTransaction(work);
    }

    /** Makes it an empty index again, of no network. */
    public void clear() {
        buildIndexes();
        memory = null;
        session.inTransaction(() -> {
            undoAfter(Point.GENESIS_SLOT - 1, Point.GENESIS_SLOT);
            return sql.execute(
                    "DELETE FROM orphan; DELETE FROM chain; DELETE FROM sync_state; INSERT INTO sync_state DEFAULT VALUES");
        });
    }

    /** Notes the node's tip, to be stored with the next blocks. */
    public void hear(NodeTip node) {
        heard = node;
    }

    /** Stores the node's tip now. */
    public void report(NodeTip node) {
        session.inTransaction(() -> store(node));
    }

    /** Builds what a first sync has put off. The API answers once this is done. */
    public void buildIndexes() {
        List<String> pending = session.inTransaction(indexes::pending);
        if (!pending.isEmpty()) {
            LOG.info("Building {} indexes", pending.size());
        }
        for (String name : pending) {
            session.inLongTransaction(() -> {
                indexes.build(name);
                return name;
            });
        }
    }

    /** Records why indexing cannot go on, for every instance's health check. The next block clears it. */
    public void reportFault(String fault) {
        session.inTransaction(
                () -> sql.update(SYNC_STATE).set(SYNC_STATE.FAULT, fault).execute());
    }

    /** Ends the running statement, from any thread. Its call then fails, and writes nothing. */
    public void cancel() {
        session.cancel();
    }

    @Override
    public void close() {
        session.close();
    }

    private void start(Origin origin, List<DecodedBlock> first, boolean deferIndexes) {
        session.inTransaction(() -> {
            origin.insert(sql);
            if (deferIndexes) {
                indexes.defer();
            }
            BatchRows.write(session.connection(), new KeyIds(), origin.partial(), first);
            return origin;
        });
    }

    private Memory recall() {
        return new Memory(Origin.read(sql).orElseThrow(), chain.tip().orElseThrow(), new KeyIds());
    }

    private Memory write(Memory before, List<DecodedBlock> blocks) throws SQLException {
        Tip tip = before.tip();
        for (DecodedBlock block : blocks) {
            Optional<String> objection = tip.objectionTo(block.header());
            if (objection.isPresent()) {
                throw new BadBlockException(block.header(), objection.get());
            }
            tip = Tip.of(block.header());
        }
        BatchRows.write(session.connection(), before.ids(), before.origin().partial(), blocks);
        if (heard != null) {
            store(heard);
        }
        sql.execute("UPDATE sync_state SET fault = NULL WHERE fault IS NOT NULL; NOTIFY " + TipChannel.NAME);
        return new Memory(before.origin(), tip, before.ids());
    }

    private int store(NodeTip node) {
        return sql.update(SYNC_STATE)
                .set(SYNC_STATE.NODE_SLOT, node.point().slot())
                .set(SYNC_STATE.NODE_HEIGHT, node.height())
                .set(SYNC_STATE.HEARD_AT, DSL.currentOffsetDateTime())
                .execute();
    }

    private void undoAfter(long slot, long boundarySlot) throws SQLException {
        sql.deleteFrom(BOUNDARY_BLOCK)
                .where(BOUNDARY_BLOCK.SLOT.gt(boundarySlot))
                .execute();
        try (Statement statement = session.connection().createStatement()) {
            statement.execute(String.join(";\n", Undo.statementsAfter(slot)));
        }
    }
}
