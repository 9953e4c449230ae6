package dev.kedge.store.write;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.ledger.LedgerWriter;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.EpochParameters;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.pending.Fates;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.TipChannel;
import dev.kedge.store.transactions.ZstdFrames;
import dev.kedge.store.watch.WatchlistEdits;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** Appends blocks to the index and takes them back. Each call is one transaction. One thread at a time may use it. */
public final class IndexWriter implements AutoCloseable {
    /** This is long enough for the server to notice that the last writer was killed. */
    private static final Duration LOCK_WAIT = Duration.ofSeconds(5);

    private final WriterSession session;
    private final DSLContext sql;
    private final StoredChain chain;
    private final DeferredIndexes indexes;
    private final SyncReport report;
    private final LedgerWriter ledger;
    private final Pruner pruner;
    private @Nullable Memory memory;
    private @Nullable MatchedKeys keys;

    /** What is kept between batches. It is dropped with any transaction that may have made it wrong. */
    private record Memory(ChainLink tip, BatchWriter batches) {}

    private IndexWriter(WriterSession session) {
        this.session = session;
        sql = session.sql();
        chain = new StoredChain(sql);
        indexes = new DeferredIndexes(session, () -> Indexes.catchUp(session.connection()));
        report = new SyncReport(session);
        ledger = new LedgerWriter(session.connection());
        pruner = new Pruner(session, indexes);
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
        return WriterSession.open(url, SessionLock.WRITER, wait).map(IndexWriter::new);
    }

    public Optional<Origin> origin() {
        return session.get(() -> StoredOrigin.read(sql));
    }

    public <T> T read(Function<StoredChain, T> question) {
        return session.get(() -> question.apply(chain));
    }

    /** The tip of an index that has been started. */
    public ChainLink tip() {
        if (memory == null) {
            memory = session.get(this::recall);
        }
        return memory.tip();
    }

    /** Sets the keys that an empty index is to start with. One that has started must have the same, unless none are given. */
    public void match(MatchedKeys wanted) {
        Optional<Origin> started = origin();
        started.ifPresent(origin -> origin.require(wanted));
        if (started.isEmpty() && !wanted.isEverything()) {
            keys = wanted;
        }
    }

    /** Blocks must be decoded for these keys. */
    public MatchedKeys keys() {
        if (keys == null) {
            keys = session.get(() -> StoredMatch.read(sql));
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
            memory = session.get(() -> write(kept != null ? kept : recall(), blocks, false));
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
        Undo undo = new Undo(session, keys());
        Runnable work = () -> {
            undo.after(fork);
            write(recall(), branch, true);
        };
        if (session.get(() -> undo.isDeep(fork, depth))) {
            session.runSlowly(work);
        } else {
            session.run(work);
        }
    }

    /** Makes it an empty index again, of no network. It keeps its matched keys for the next start. */
    public void clear() {
        buildIndexes();
        memory = null;
        session.run(new Undo(session, keys())::everything);
    }

    /** Drops pending transactions that the writer knows no block will take. */
    public void dropPending(Collection<Hash> transactions, String reason) {
        session.run(() -> new Fates(session.connection()).drop(transactions, reason));
    }

    /** Forgets every transaction that was sent through this index. */
    public void forgetSent() {
        session.run(new Fates(session.connection())::forgetAll);
    }

    /** Keeps what a node has said, and checks the ledger against it. A later answer for the same epoch replaces an earlier one. */
    public void store(ProtocolParameters parameters) {
        session.run(() -> {
            EpochParameters.store(sql, parameters);
            ledger.compareWithNode(parameters.epoch());
        });
    }

    /** Builds what a first sync has put off. The API answers once this is done. */
    public void buildIndexes() {
        indexes.buildAll();
    }

    public HeaderGap headerGap() {
        return new HeaderGap(session, ledger);
    }

    public FirstSync firstSync() {
        return new FirstSync(session, indexes, pruner::endFirstSync);
    }

    public Pruner pruner() {
        return pruner;
    }

    public SyncReport report() {
        return report;
    }

    /** Lets another writer take over once this one has been frozen for this long. */
    public void yieldAfter(Duration idle) {
        session.yieldAfter(idle);
    }

    /** Ends the running statement, from any thread. Its call then fails, and writes nothing. */
    public void cancel() {
        session.cancel();
    }

    @Override
    public void close() {
        session.close();
    }

    private void start(Origin origin, List<DecodedBlock> first, @Nullable Genesis genesis, boolean deferIndexes) {
        MatchedKeys matched = keys();
        session.run(() -> {
            StoredOrigin.insert(sql, origin.matching(matched));
            StoredMatch.replace(sql, matched);
            GenesisState.replace(session.connection(), genesis);
            if (deferIndexes) {
                DeferredIndexes.defer(session.connection());
            }
            new BatchWriter(session.connection(), origin.partial(), matched, ledger).write(first);
        });
    }

    private Memory recall() {
        keys = keys == null ? StoredMatch.read(sql) : keys;
        boolean partial = StoredOrigin.read(sql).orElseThrow().partial();
        return new Memory(chain.tip().orElseThrow(), new BatchWriter(session.connection(), partial, keys, ledger));
    }

    private Memory write(Memory before, List<DecodedBlock> blocks, boolean forked) {
        ChainLink tip = before.tip();
        for (DecodedBlock block : blocks) {
            Optional<String> objection = tip.objectionTo(block.header());
            if (objection.isPresent()) {
                throw new BadBlockException(block.header(), objection.get());
            }
            tip = ChainLink.of(block.header());
        }
        before.batches().write(blocks);
        long keptSlot = StoredChain.lastSlotKeptBy(before.tip());
        new Fates(session.connection()).follow(keptSlot, forked);
        if (forked) {
            WatchlistEdits.moveDownTo(session.connection(), keptSlot);
        }
        report.blocksWritten();
        sql.execute("NOTIFY " + TipChannel.NAME);
        return new Memory(tip, before.batches());
    }
}
