package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.DELEGATOR;

import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Change;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers a batch's changes of delegation. One that starts and ends within the batch is written once, with its end. */
final class DelegatorRows {
    private static final String END = """
            UPDATE delegator SET until = ended.slot FROM unnest(?::int[], ?::boolean[], ?::bigint[]) ended(number, of_vote, slot)
            WHERE account = number AND (pool IS NULL) = of_vote AND until + 0 IS NULL""";

    private record Log(int account, boolean ofVote) {}

    private record Started(
            ChainPlace place,
            int account,
            int pool,
            @Nullable DrepChoice drep) {}

    private final CopyRows rows = new CopyRows(DELEGATOR);
    private final Map<Log, Started> open = new LinkedHashMap<>();

    /** The slots that end delegations which earlier batches stored. */
    private final Map<Log, Long> ends = new LinkedHashMap<>();

    void add(Change.DelegateStake change) {
        Log log = new Log(change.account(), false);
        if (change.before() != Accounts.NONE) {
            end(log, change.place().slot());
        }
        if (change.after() != Accounts.NONE) {
            open.put(log, new Started(change.place(), change.account(), change.after(), null));
        }
    }

    void add(Change.DelegateVote change) {
        Log log = new Log(change.account(), true);
        if (change.before() != null) {
            end(log, change.place().slot());
        }
        if (change.after() != null) {
            open.put(log, new Started(change.place(), change.account(), Accounts.NONE, change.after()));
        }
    }

    void send(Connection connection) {
        if (!ends.isEmpty()) {
            Sql.of(
                            END,
                            Sql.ints(ends.keySet(), Log::account),
                            ends.keySet().stream().map(Log::ofVote).toArray(Boolean[]::new),
                            Sql.array(ends.values()))
                    .execute(connection);
        }
        open.values().forEach(started -> addRow(started, null));
        rows.send(connection);
    }

    private void end(Log log, long slot) {
        Started started = open.remove(log);
        if (started == null) {
            ends.put(log, slot);
        } else {
            addRow(started, slot);
        }
    }

    private void addRow(Started started, @Nullable Long until) {
        rows.row()
                .bigint(started.place.position())
                .bigintOrNull(until)
                .integer(started.account)
                .integer(started.place.ordinal());
        (started.pool == Accounts.NONE ? rows.nothing() : rows.integer(started.pool)).bytes(started.drep);
    }
}
