package dev.kedge.store.ledger;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Reads every entry of the stored snapshots, for loading the ledger and for checking it. It must run within a transaction. */
record WholeSnapshots(Connection connection) {
    private static final int PAGES_AT_ONCE = 500;

    private static final String PAGES = """
            SELECT stakes.page, entries, lovelace FROM snapshot_event event JOIN stake_page stakes ON stakes.position = stake_position
            LEFT JOIN reward_page rewards ON paid AND (rewards.position, rewards.page) = (event.position, stakes.page) WHERE\s""";

    /** Passes the accounts of the snapshot that is active in an epoch. */
    void forEachStake(long epoch, Consumer<StakePages.Entry> action) {
        forEach(Sql.of(PAGES + "epoch = ? AND NOT paid", epoch), action);
    }

    /** Passes the accounts of each snapshot whose members were paid between these positions, with their rewards. */
    void forEachReward(long first, long last, Consumer<StakePages.Entry> action) {
        forEach(Sql.of(PAGES + "paid AND event.position BETWEEN ? AND ?", first, last), action);
    }

    /** The pools of the snapshot that is active in an epoch, by their numbers. */
    SortedMap<Integer, PoolStake> pools(long epoch) {
        SortedMap<Integer, PoolStake> pools = new TreeMap<>();
        Sql.of(
                        "SELECT pool, summary FROM snapshot_event JOIN pool_stake USING (position) WHERE epoch = ? AND NOT paid",
                        epoch)
                .forEach(
                        connection,
                        0,
                        row -> pools.put(row.getInt(1), PoolStake.read(new CborReader(row.getBytes(2)))));
        return pools;
    }

    private void forEach(Sql pages, Consumer<StakePages.Entry> action) {
        pages.forEach(
                connection,
                PAGES_AT_ONCE,
                row -> StakePages.read(row.getInt(1), row.getBytes(2), row.getBytes(3))
                        .forEach(action));
    }
}
