package dev.kedge.store.verify;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Position;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Checks what must be true of the stored tables. It reads them all, a range of slots at a time, each in a short snapshot of
 * its own: so it needs no temporary files, and does not hold vacuum back. A write or a fork between two ranges does no harm.
 * Until a first sync has built its B-trees, the whole chain is one range.
 */
public final class Verifier {
    private static final int ROWS_TO_A_RANGE = 10_000;

    /** Joins are of a range's own rows, whose number the planner cannot guess. */
    private static final String PLANS = """
            SET LOCAL enable_seqscan = off; SET LOCAL enable_nestloop = off; SET LOCAL enable_mergejoin = off;
            SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL jit = off; SET LOCAL work_mem = '64MB'""";

    /**
     * One invariant, and where it is broken if it is.
     *
     * @param checked false if some of it could not be, since a first sync had not finished
     */
    public record Check(
            String invariant, long breaches, @Nullable String example, boolean checked) {
        Check then(Check later) {
            return new Check(
                    invariant,
                    breaches + later.breaches,
                    example == null ? later.example : example,
                    checked && later.checked);
        }
    }

    /** Hears of each range. */
    public interface Progress {
        void checked(long blocks, long blocksInAll);
    }

    private final Connection connection;
    private final DSLContext sql;
    private final int rowsToARange;
    private final Map<String, Check> checks = new LinkedHashMap<>();

    private MatchedKeys keys = MatchedKeys.EVERYTHING;

    private Verifier(Connection connection, int rowsToARange) {
        this.connection = connection;
        this.rowsToARange = rowsToARange;
        sql = Sessions.sql(connection);
    }

    public static List<Check> run(DatabaseUrl url, Progress progress) {
        return run(url, ROWS_TO_A_RANGE, progress);
    }

    /** A range ends with the block that brings it to this many transactions, or blocks. */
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

    static Check found(String invariant, long breaches, @Nullable Long position) {
        return new Check(
                invariant,
                breaches,
                position == null ? null : "slot " + Position.slot(position) + ", index " + Position.index(position),
                true);
    }

    private List<Check> checkAll(Progress progress) throws SQLException {
        for (long first = SlotRange.LOWEST_SLOT, last; first <= SlotRange.HIGHEST_SLOT; first = last + 1) {
            sql.execute(Sessions.ONE_SNAPSHOT + "; " + PLANS);
            // Without its B-trees, each range would read the tables whole.
            boolean indexed = !sql.fetchExists(DEFERRED_INDEX);
            if (first == SlotRange.LOWEST_SLOT) {
                keys = StoredMatch.read(sql);
            }
            last = indexed ? endOfRange(first) : SlotRange.HIGHEST_SLOT;
            check(SlotRange.of(first, last), indexed);
            var heights = sql.fetchSingle("""
                    SELECT coalesce((SELECT height FROM block WHERE slot <= {0} ORDER BY slot DESC LIMIT 1) - min(height) + 1, 0),
                           coalesce(max(height) - min(height) + 1, 0) FROM block""", DSL.val(last));
            // Unlike a commit, it leaves no trace of its settings on a session that a pooler shares.
            connection.rollback();
            progress.checked(heights.get(0, Long.class), heights.get(1, Long.class));
        }
        return List.copyOf(checks.values());
    }

    private long endOfRange(long first) {
        return sql.fetchSingle(
                        """
                        SELECT least((SELECT position >> 20 FROM tx WHERE position >= {0} ORDER BY position OFFSET {2} LIMIT 1),
                                     (SELECT slot FROM block WHERE slot >= {1} ORDER BY slot OFFSET {2} LIMIT 1), {3})""",
                        DSL.val(Position.firstOf(first)),
                        DSL.val(first),
                        DSL.inline(rowsToARange - 1),
                        DSL.val(SlotRange.HIGHEST_SLOT))
                .get(0, Long.class);
    }

    private void check(SlotRange range, boolean indexed) throws SQLException {
        for (ChainIndex index : Indexes.ALL) {
            for (Invariant invariant : index.invariants()) {
                add(
                        indexed || !invariant.needsAllIndexes()
                                ? check(invariant, range)
                                : new Check(invariant.statement(), 0, null, false));
            }
        }
        StoredBytes.check(connection, range, keys).forEach(this::add);
        add(StoredMarks.check(connection, range, indexed));
    }

    private Check check(Invariant invariant, SlotRange range) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT count(*), min(at)::bigint FROM ("
                        + invariant.breaches().apply(range) + ") breach(at)")) {
            row.next();
            return found(invariant.statement(), row.getLong(1), row.getObject(2, Long.class));
        }
    }

    private void add(Check check) {
        checks.merge(check.invariant(), check, Check::then);
    }
}
