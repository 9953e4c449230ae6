package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;
import static dev.kedge.store.jooq.Tables.HISTORY_DRAFT;

import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/**
 * The histories of a first sync, before they are runs. A run costs a hundred bytes however short it is, and within one batch
 * most keys come up once or twice. So each batch stores one draft, and runs are made from many drafts at once.
 */
record HistoryDrafts(Connection connection) {
    private static final int ENTRIES_AT_ONCE =
            (int) Math.min(HistoryEntries.MOST, Runtime.getRuntime().maxMemory() / 4 / HistoryEntries.HEAP_BYTES_EACH);
    private static final int ENTRIES_TO_A_COPY = 200_000;

    private record Draft(long firstPosition, int entries) {}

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
    void settleIfMany() {
        if (stored().stream().mapToLong(Draft::entries).sum() >= ENTRIES_AT_ONCE * 0.9) {
            settle();
        }
    }

    /** Makes runs of all the drafts. That takes several rounds where a process with a larger heap has left them. */
    void settle() {
        List<Draft> drafts = stored();
        for (int next = 0; next < drafts.size(); ) {
            long first = drafts.get(next).firstPosition;
            int entries = drafts.get(next++).entries;
            while (next < drafts.size() && entries + drafts.get(next).entries <= ENTRIES_AT_ONCE) {
                entries += drafts.get(next++).entries;
            }
            makeRuns(first, drafts.get(next - 1).firstPosition, new HistoryEntries(entries));
        }
        if (!drafts.isEmpty()) {
            Sessions.sql(connection).truncate(HISTORY_DRAFT).execute();
        }
    }

    private void makeRuns(long first, long last, HistoryEntries entries) {
        Sql.of(
                        "SELECT entries FROM history_draft WHERE first_position BETWEEN ? AND ? ORDER BY first_position",
                        first,
                        last)
                .forEachInBinary(connection, 1, draft -> entries.addDraft(draft.getBytes(1)));
        entries.toRuns(ENTRIES_TO_A_COPY).forEachRemaining(runs -> runs.send(connection));
    }

    private List<Draft> stored() {
        return Sessions.sql(connection)
                .select(HISTORY_DRAFT.FIRST_POSITION, HISTORY_DRAFT.ENTRY_COUNT)
                .from(HISTORY_DRAFT)
                .orderBy(HISTORY_DRAFT.FIRST_POSITION)
                .fetch(row -> new Draft(row.value1(), row.value2()));
    }
}
