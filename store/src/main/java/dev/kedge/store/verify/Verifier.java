package dev.kedge.store.verify;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.chain.Position;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.ledger.LedgerAudit;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.prune.PrunedInvariants;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/**
 * Checks what must be true of the stored tables. It reads them all, a range of slots at a time, each in a short snapshot of
 * its own: so it needs no temporary files, and does not hold vacuum back. A write or a fork between two ranges does no harm.
 * Until a first sync has built its B-trees, the whole chain is one range. The packed trees are swept first: see {@link TreeAudit}.
 */
public final class Verifier {
    private static final int ROWS_TO_A_RANGE = 10_000;

    /** Joins are of a range's own rows, whose number the planner cannot guess. */
    private static final String PLANS = """
            SET LOCAL enable_seqscan = off; SET LOCAL enable_nestloop = off; SET LOCAL enable_mergejoin = off;
            SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL jit = off; SET LOCAL work_mem = '64MB'""";

    /** What reads as the writer does is planned as the writer's statements are, until the step's rollback. */
    private static final String LOOK_UP_PLANS = Sessions.INDEX_PLANS + "; SET enable_nestloop = on";

    private static final String END_OF_RANGE = """
            SELECT least((SELECT slot_of(position) FROM tx WHERE position >= ? ORDER BY position OFFSET %1$d LIMIT 1),
                         (SELECT slot FROM block WHERE slot >= ? ORDER BY slot OFFSET %1$d LIMIT 1), ?)""";
    private static final String BLOCKS_UP_TO_AND_IN_ALL = """
            SELECT coalesce((SELECT height FROM block WHERE slot <= ? ORDER BY slot DESC LIMIT 1) - min(height) + 1, 0),
                   coalesce(max(height) - min(height) + 1, 0) FROM block""";

    /**
     * One invariant, and where it is broken if it is.
     *
     * @param checked false if some of it could not be, since a first sync had not finished or a deep rollback came meanwhile
     */
    public record Check(
            String invariant, long breaches, @Nullable String example, boolean checked) {
        static Check of(String invariant, Invariant.Breaches found) {
            Long first = found.first();
            String example = first == null ? null : "slot " + Position.slot(first) + ", index " + Position.index(first);
            return new Check(invariant, found.count(), example, true);
        }

        static Check sound(String invariant) {
            return new Check(invariant, 0, null, true);
        }

        static Check putOff(String invariant) {
            return new Check(invariant, 0, null, false);
        }

        Check then(Check later) {
            return new Check(
                    invariant,
                    breaches + later.breaches,
                    example == null ? later.example : example,
                    checked && later.checked);
        }
    }

    /** Hears of each step. No block is checked while the trees are swept. */
    public interface Progress {
        void checked(long blocks, long blocksInAll);
    }

    private final Connection connection;
    private final DSLContext sql;
    private final int rowsToARange;
    private final Findings findings = new Findings();

    private MatchedKeys keys = MatchedKeys.EVERYTHING;

    private Verifier(Connection connection, int rowsToARange) {
        this.connection = connection;
        this.rowsToARange = rowsToARange;
        sql = Sessions.sql(connection);
    }

    public static List<Check> run(DatabaseUrl url, Progress progress) {
        return run(url, ROWS_TO_A_RANGE, progress);
    }

    /** A range ends with the block that brings it to this many transactions, or blocks. A step of the sweep has as many leaves. */
    public static List<Check> run(DatabaseUrl url, int rowsToARange, Progress progress) {
        Migrations.requireCurrent(url);
        try (Connection connection = Sessions.connect(url)) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            return new Verifier(connection, rowsToARange).checkAll(progress);
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseException("Cannot verify " + url, e);
        }
    }

    private List<Check> checkAll(Progress progress) throws SQLException {
        keys = StoredMatch.read(sql);
        // Pruning waits until this session ends. Where it cannot be told to, it puts the comparison of the trees off.
        if (!Pooler.mayShareSession(connection)) {
            SessionLock.PAST.share(connection);
        }
        connection.rollback();
        TreeAudit trees = new TreeAudit(connection);
        connection.rollback();
        while (!trees.isSwept()) {
            boolean indexed = beginStep();
            Sql.of(LOOK_UP_PLANS).execute(connection);
            trees.sweep(keys, indexed, rowsToARange);
            endStep(SlotRange.LOWEST_SLOT, progress);
        }
        for (long first = SlotRange.LOWEST_SLOT, last; first <= SlotRange.HIGHEST_SLOT; first = last + 1) {
            boolean indexed = beginStep();
            // Without its B-trees, each range would read the tables whole.
            last = indexed ? endOfRange(first) : SlotRange.HIGHEST_SLOT;
            long prunedSlot = PrunedTo.slot(connection);
            boolean pruned = prunedSlot != PrunedTo.NOTHING && first <= prunedSlot;
            last = pruned ? Math.min(last, prunedSlot) : last;
            check(new SlotRange(first, last), indexed, pruned, trees);
            endStep(last, progress);
        }
        trees.finish().forEach(findings::add);
        return findings.all();
    }

    /** Returns whether the first sync has finished. */
    private boolean beginStep() {
        Sql.of(Sessions.ONE_SNAPSHOT + "; " + PLANS).execute(connection);
        return !sql.fetchExists(DEFERRED_INDEX);
    }

    private void endStep(long checkedSlot, Progress progress) throws SQLException {
        long[] blocks = Sql.of(BLOCKS_UP_TO_AND_IN_ALL, checkedSlot)
                .fetch(connection, row -> new long[] {row.getLong(1), row.getLong(2)})
                .get(0);
        // Unlike a commit, it leaves no trace of its settings on a session that a pooler shares.
        connection.rollback();
        progress.checked(blocks[0], blocks[1]);
    }

    private long endOfRange(long first) {
        return Sql.of(END_OF_RANGE.formatted(rowsToARange - 1), Position.firstOf(first), first, SlotRange.HIGHEST_SLOT)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    private void check(SlotRange range, boolean indexed, boolean pruned, TreeAudit trees) {
        List<Invariant> invariants = Stream.concat(
                        Indexes.ALL.stream().flatMap(index -> index.invariants().stream()),
                        pruned ? Stream.of(PrunedInvariants.NAMED) : Stream.empty())
                .filter(invariant -> !(pruned && invariant.needsHistory()))
                .toList();
        invariants.stream()
                .filter(invariant -> !invariant.looksUp())
                .forEach(invariant -> check(invariant, range, indexed));
        new StoredBytes(connection, keys, indexed, pruned).check(range).forEach(findings::add);
        Sql.of(LOOK_UP_PLANS).execute(connection);
        invariants.stream().filter(Invariant::looksUp).forEach(invariant -> check(invariant, range, indexed));
        trees.recount(keys, indexed, range);
        checkLedger(range, indexed);
    }

    private void check(Invariant invariant, SlotRange range, boolean indexed) {
        findings.add(
                indexed || !invariant.needsAllIndexes()
                        ? Check.of(
                                invariant.statement(),
                                Damage.orBreaches(
                                        range.first(), () -> invariant.check().apply(connection, range)))
                        : Check.putOff(invariant.statement()));
    }

    /** A ledger that has stopped is behind the other tables, and nothing is served from it. */
    private void checkLedger(SlotRange range, boolean indexed) {
        Origin origin = StoredOrigin.read(sql).orElse(null);
        if (origin == null
                || origin.partial()
                || origin.matched()
                || StoredFault.read(sql).isPresent()) {
            return;
        }
        if (!indexed) {
            LedgerAudit.statements().forEach(statement -> findings.add(Check.putOff(statement)));
            return;
        }
        LedgerAudit.of(connection, origin.network(), range)
                .forEach((statement, found) -> findings.add(Check.of(statement, found)));
    }
}
