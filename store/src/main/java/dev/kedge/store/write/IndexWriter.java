package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.store.jooq.Tables.CHAIN;
import static dev.kedge.store.jooq.Tables.EPOCH_PARAMETERS;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.ledger.ProtocolParameters;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.TipChannel;
import dev.kedge.store.transactions.ZstdFrames;
import dev.kedge.store.upgrade.Backfills;
import dev.kedge.store.upgrade.GenesisRepair;
import dev.kedge.store.upgrade.HeaderGap;
import dev.kedge.store.upgrade.Upgrade;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** Appends blocks to the index and takes them back. Each call is one transaction. For one thread at a time. */
public final class IndexWriter implements AutoCloseable {
    /** Long enough for the server to notice that the last writer was killed. */
    private static final Duration LOCK_WAIT = Duration.ofSeconds(5);

    /** Beyond this many blocks, a first sync is quicker with its B-trees built afterwards. */
    public static final int SHORT_BLOCKS = 1_000;

    private static final int DEEP_ROLLBACK = 1_000;

    /** No fork reaches blocks that are old, and those that follow would soon push all k of them out of the holding tables. */
    private static final int OLD_BLOCKS_IN_HOLDING_WINDOW = 100;

    private final WriterSession session;
    private final DSLContext sql;
    private final StoredChain chain;
    private final DeferredIndexes indexes;
    private final SyncReport report;
    private final Upgrade upgrade;
    private @Nullable Memory memory;
    private @Nullable MatchedKeys keys;

    /** What is kept between batches. It is dropped with any transaction that may have made it wrong. */
    private record Memory(ChainLink tip, BatchWriter batches) {}

    private IndexWriter(WriterSession session, DatabaseUrl url) {
        upgrade = new Upgrade(session, url);
        this.session = session;
        sql = Sessions.sql(session.connection());
        chain = new StoredChain(sql);
        indexes = new DeferredIndexes(session, url);
        report = new SyncReport(session);
    }

    public static IndexWriter open(DatabaseUrl url) {
        return tryOpen(url, LOCK_WAIT)
                .orElseThrow(
                        () -> new KedgeException(
                                "Another Kedge is writing to this index. Stop that `run` or `import` first; `serve` can stay."));
    }

    /** Empty while another process is the writer. */
    public static Optional<IndexWriter> tryOpen(DatabaseUrl url, Duration wait) {
        ZstdFrames.requireLibrary();
        Migrations.apply(url);
        return WriterSession.open(url, wait).map(session -> new IndexWriter(session, url));
    }

    public Optional<Origin> origin() {
        return session.inTransaction(() -> StoredOrigin.read(sql));
    }

    public <T> T read(Function<StoredChain, T> question) {
        return session.inTransaction(() -> question.apply(chain));
    }

    /** The tip of an index that has been started. */
    public ChainLink tip() {
        return memory != null ? memory.tip() : session.inTransaction(() -> recall().tip());
    }

    /** Sets the keys that an empty index is to start with. One that has started must have the same, unless none are given. */
    public void match(MatchedKeys wanted) {
        Optional<Origin> started = origin();
        started.ifPresent(origin -> origin.require(wanted));
        if (started.isEmpty() && !wanted.isEverything()) {
            keys = wanted;
        }
    }

    /** What blocks must be decoded for. */
    public MatchedKeys keys() {
        if (keys == null) {
            keys = session.inTransaction(() -> StoredMatch.read(sql));
        }
        return keys;
    }

    /** Starts an empty index with the network's initial funds. */
    public void startAtGenesis(Genesis genesis, boolean deferIndexes) {
        Network network = genesis.network();
        start(
                Origin.after(network, network.genesisHash(), Point.GENESIS_SLOT),
                List.of(DecodedBlock.of(genesis.block(), keys())),
                genesis,
                deferIndexes);
    }

    /** Starts an empty index mid-chain, after the given block. */
    public void startAfter(Network network, Hash hash, @Nullable Long slot, boolean deferIndexes) {
        start(Origin.after(network, hash, slot), List.of(), null, deferIndexes);
    }

    /** Writes all the blocks or none. One that does not link, or spends what is not there, is a {@link BadBlockException}. */
    public void append(List<DecodedBlock> blocks) {
        if (!blocks.isEmpty()) {
            Memory kept = memory;
            memory = null;
            memory = session.inTransaction(() -> write(kept != null ? kept : recall(), blocks));
        }
    }

    /** Like {@link #append}, but keeps the blocks before the first bad one, which need not be the first found. */
    public void appendWhileGood(List<DecodedBlock> blocks) {
        try {
            append(blocks);
        } catch (BadBlockException e) {
            appendWhileGood(blocks.subList(0, e.placeIn(blocks)));
            throw e;
        }
    }

    /** Undoes every block after one that {@link StoredChain} returned. */
    public void rollBackTo(ChainLink target) {
        if (!target.hash().equals(tip().hash())) {
            switchTo(target, read(stored -> stored.depthOf(target)), List.of());
        }
    }

    /** Undoes the blocks after the fork, which are this many, and writes the other branch, in one transaction. */
    public void switchTo(ChainLink fork, long depth, List<DecodedBlock> branch) {
        indexes.buildForUndo();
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
        boolean deep = depth
                > Math.min(
                        DEEP_ROLLBACK,
                        origin().map(origin -> origin.network().securityParameter())
                                .orElse(0));
        // Below their window, the holding tables are made again.
        deep |= session.inTransaction(() -> HoldingWindow.read(sql)).horizon() > StoredChain.lastSlotKeptBy(fork);
        memory = deep ? session.inLongTransaction(work) : session.inTransaction(work);
    }

    /** Makes it an empty index again, of no network. It keeps its matched keys for the next start. */
    public void clear() {
        buildIndexes();
        memory = null;
        session.inTransaction(() -> {
            undoAfter(Point.GENESIS_SLOT - 1, Point.GENESIS_SLOT);
            GenesisState.replace(session.connection(), null);
            return sql.execute(
                    "DELETE FROM orphan; DELETE FROM epoch_parameters; DELETE FROM chain; DELETE FROM sync_state; INSERT INTO sync_state DEFAULT VALUES");
        });
    }

    /** A later answer for the same epoch replaces an earlier one. */
    public void store(ProtocolParameters parameters) {
        byte[] cbor = parameters.cbor().copy();
        session.inTransaction(() -> sql.insertInto(EPOCH_PARAMETERS, EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .values(parameters.epoch(), cbor)
                .onConflict(EPOCH_PARAMETERS.EPOCH)
                .doUpdate()
                .set(EPOCH_PARAMETERS.CBOR, cbor)
                .execute());
    }

    public HeaderGap headerGap() {
        return new HeaderGap(session);
    }

    public Upgrade upgrade() {
        return upgrade;
    }

    /** Does nothing unless the index is from a version that passed over parts of the genesis files. */
    public void checkGenesis(Genesis genesis) {
        origin().filter(origin -> !origin.genesisChecked()).ifPresent(origin -> {
            origin.require(genesis.network());
            indexes.buildForUndo();
            memory = null;
            session.inLongTransaction(() -> {
                new GenesisRepair(session.connection(), genesis).apply(origin);
                Indexes.catchUp(session.connection());
                return origin;
            });
        });
    }

    public SyncReport report() {
        return report;
    }

    /** Lets the server end this writer's session, and so free its lock, once it has sent nothing for this long. */
    public void yieldAfter(Duration idle) {
        session.inTransaction(
                () -> sql.execute("SET idle_session_timeout = %1$d; SET idle_in_transaction_session_timeout = %1$d"
                        .formatted(idle.toMillis())));
    }

    /** Builds what a first sync has put off. The API answers once this is done. */
    public void buildIndexes() {
        indexes.buildAll();
    }

    /** Whether B-trees are put off, so that nothing is served. */
    public boolean isInFirstSync() {
        return !indexes.pending().isEmpty();
    }

    /** For when a long way lies ahead. Nothing is served then until {@link #buildIndexes}. */
    public void restartFirstSyncIfShort() {
        if (isShort()) {
            session.inTransaction(() -> {
                indexes.defer();
                return indexes;
            });
        }
    }

    /** Builds the B-trees once no more blocks are at hand. Behind old blocks, the holding tables start with a short window. */
    public void endFirstSync() {
        if (!isNearTip()) {
            session.inTransaction(() -> {
                HoldingWindow.startShort(sql, OLD_BLOCKS_IN_HOLDING_WINDOW);
                return sql;
            });
        }
        buildIndexes();
    }

    /** For a sync that trouble has stopped. It stays open if its B-trees would take long to build, and much is still to come. */
    public void endFirstSyncUnlessFarToGo() {
        if (isShort() || isNearTip()) {
            endFirstSync();
        }
    }

    /** Ends the running statement, from any thread. Its call then fails, and writes nothing. */
    public void cancel() {
        session.cancel();
    }

    @Override
    public void close() {
        upgrade.close();
        session.close();
    }

    private boolean isShort() {
        return read(stored -> stored.below(SHORT_BLOCKS)).isEmpty();
    }

    /** Whether the chain's clock says that little is still to come. */
    private boolean isNearTip() {
        return origin().filter(origin -> ChainClock.isNear(
                        origin.network(), Objects.requireNonNullElse(tip().slot(), 0L), Instant.now()))
                .isPresent();
    }

    private void start(Origin origin, List<DecodedBlock> first, @Nullable Genesis genesis, boolean deferIndexes) {
        MatchedKeys matched = keys();
        session.inTransaction(() -> {
            StoredOrigin.insert(sql, origin.matching(matched));
            StoredMatch.replace(sql, matched);
            GenesisState.replace(session.connection(), genesis);
            if (deferIndexes) {
                indexes.defer();
            }
            new BatchWriter(session.connection(), origin.partial(), matched).write(first);
            return origin;
        });
    }

    private Memory recall() {
        keys = keys == null ? StoredMatch.read(sql) : keys;
        return new Memory(
                chain.tip().orElseThrow(),
                new BatchWriter(
                        session.connection(),
                        StoredOrigin.read(sql).orElseThrow().partial(),
                        keys));
    }

    private Memory write(Memory before, List<DecodedBlock> blocks) throws SQLException {
        ChainLink tip = before.tip();
        for (DecodedBlock block : blocks) {
            Optional<String> objection = tip.objectionTo(block.header());
            if (objection.isPresent()) {
                throw new BadBlockException(block.header(), objection.get());
            }
            tip = ChainLink.of(block.header());
        }
        before.batches().write(blocks);
        report.blocksWritten();
        sql.execute("NOTIFY " + TipChannel.NAME);
        return new Memory(tip, before.batches());
    }

    private void undoAfter(long slot, long boundarySlot) throws SQLException {
        Indexes.settle(session.connection());
        sql.deleteFrom(BOUNDARY_BLOCK)
                .where(BOUNDARY_BLOCK.SLOT.gt(boundarySlot))
                .execute();
        try (Statement statement = session.connection().createStatement()) {
            statement.execute(String.join(";\n", Indexes.undoAfter(slot, Indexes.ALL)));
        }
        new Backfills(session.connection()).endBy(slot);
    }
}
