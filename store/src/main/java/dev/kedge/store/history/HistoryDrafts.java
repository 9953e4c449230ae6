package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;
import static dev.kedge.store.jooq.Tables.HISTORY_DRAFT;

import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Iterator;
import org.postgresql.PGStatement;

/**
 * The histories of a first sync, before they are runs. A run costs a hundred bytes however short it is, and within one batch
 * most keys come up once or twice. So each batch stores one draft, and runs are made from many drafts at once.
 */
record HistoryDrafts(Connection connection) {
    private static final int ENTRIES_AT_ONCE =
            (int) Math.min(HistoryEntries.MOST, Runtime.getRuntime().maxMemory() / 4 / HistoryEntries.HEAP_BYTES_EACH);
    private static final int ENTRIES_TO_A_COPY = 200_000;

    /** Once histories have their B-tree they may be read, and every entry must be in a run. */
    boolean areAllowed() {
        return Sessions.sql(connection).fetchExists(DEFERRED_INDEX, DEFERRED_INDEX.NAME.eq("history_run_read"));
    }

    static CopyRows rowOf(long firstPosition, HistoryEntries entries) {
        return new CopyRows(HISTORY_DRAFT)
                .row()
                .bigint(firstPosition)
                .integer(entries.size())
                .bytes(entries.toDraft());
    }

    /** Makes runs once the drafts come near what the heap has room for. */
    void settleIfMany() throws SQLException {
        if (entries() >= ENTRIES_AT_ONCE * 0.9) {
            settle();
        }
    }

    /** Makes runs of all the drafts. */
    void settle() throws SQLException {
        long left = entries();
        if (left == 0) {
            return;
        }
        boolean mayBeFar = HistoryRun.mayBeFar(Sessions.sql(connection));
        try (PreparedStatement query =
                connection.prepareStatement("SELECT entry_count, entries FROM history_draft ORDER BY first_position")) {
            query.setFetchSize(1);
            // So that they come in binary, and not spelt out in hex.
            query.unwrap(PGStatement.class).setPrepareThreshold(-1);
            try (ResultSet draft = query.executeQuery()) {
                // There is more than one round where a process with a larger heap has left them.
                for (boolean more = draft.next(); more; ) {
                    HistoryEntries entries = new HistoryEntries((int) Math.min(left, ENTRIES_AT_ONCE));
                    do {
                        entries.addDraft(draft.getBytes(2));
                        left -= draft.getInt(1);
                        more = draft.next();
                    } while (more && entries.size() + draft.getInt(1) <= ENTRIES_AT_ONCE);
                    for (Iterator<CopyRows> runs = entries.toRuns(ENTRIES_TO_A_COPY, mayBeFar); runs.hasNext(); ) {
                        runs.next().send(connection);
                    }
                }
            }
        }
        Sessions.sql(connection).truncate(HISTORY_DRAFT).execute();
    }

    private long entries() {
        return Sessions.sql(connection)
                .fetchSingle("SELECT coalesce(sum(entry_count), 0) FROM history_draft")
                .get(0, Long.class);
    }
}
