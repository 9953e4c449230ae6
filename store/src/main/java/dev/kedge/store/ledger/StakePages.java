package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.POOL_MEMBERS;
import static dev.kedge.store.jooq.Tables.POOL_REWARD;
import static dev.kedge.store.jooq.Tables.POOL_STAKE;
import static dev.kedge.store.jooq.Tables.REWARD_PAGE;
import static dev.kedge.store.jooq.Tables.STAKE_PAGE;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntLongHashMap;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Change;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a {@link StakeSnapshot} and its members' rewards are packed into rows. */
final class StakePages {
    /** A page stays below the size at which PostgreSQL moves a value out of its row. */
    static final int ACCOUNTS_TO_A_PAGE = 128;

    static final int RANKS_TO_A_ROW = 512;

    private static final int NUMBERS_TO_AN_ENTRY = 3;

    /** One account of a page. Its reward is 0 where it has none, or none was read. */
    record Entry(int rank, int account, int pool, long stake, long reward) {}

    private StakePages() {}

    /** Spells a credential so that its bytes sort as the ledger does: scripts before keys. */
    static byte[] sortKey(Credential credential) {
        byte[] key = credential.bytes().clone();
        key[0] = (byte) (credential.isScript() ? 0 : 1);
        return key;
    }

    static List<Entry> read(int page, byte[] stakes, byte @Nullable [] rewards) {
        long[] numbers = Varints.read(stakes);
        long[] paid = rewards == null ? new long[ACCOUNTS_TO_A_PAGE] : Varints.read(rewards);
        List<Entry> entries = new ArrayList<>();
        for (int at = 0; at < numbers.length; at += NUMBERS_TO_AN_ENTRY) {
            entries.add(new Entry(
                    page * ACCOUNTS_TO_A_PAGE + entries.size(),
                    (int) numbers[at],
                    (int) numbers[at + 1],
                    numbers[at + 2],
                    paid[entries.size()]));
        }
        return entries;
    }

    static void write(Connection connection, Change.TakeSnapshot change, Accounts accounts) {
        StakeSnapshot snapshot = change.taken();
        if (snapshot.size() == 0) {
            return;
        }
        long position = change.position();
        Sql.of(
                        "INSERT INTO snapshot_event VALUES (?, ?, ?, ?, false)",
                        position,
                        position,
                        snapshot.epoch(),
                        snapshot.size())
                .execute(connection);
        CopyRows pages = new CopyRows(STAKE_PAGE);
        for (int first = 0; first < snapshot.size(); first += ACCOUNTS_TO_A_PAGE) {
            Varints entries = new Varints();
            ranksOfPage(first, snapshot)
                    .forEach(rank -> entries.add(snapshot.accounts()[rank])
                            .add(snapshot.pools()[rank])
                            .add(snapshot.stakes()[rank]));
            pages.row()
                    .bigint(position)
                    .integer(first / ACCOUNTS_TO_A_PAGE)
                    .bytes(sortKey(accounts.credential(snapshot.accounts()[first])))
                    .bytes(entries.toBytes());
        }
        pages.send(connection);
        CopyRows pools = new CopyRows(POOL_STAKE);
        snapshot.byPool().forEach((number, pool) -> {
            CborWriter summary = new CborWriter();
            pool.write(summary);
            pools.row().bigint(position).integer(number).bytes(summary.toBytes());
        });
        pools.send(connection);
        members(position, snapshot).send(connection);
    }

    static void write(Connection connection, Change.PayMembers change) {
        StakeSnapshot snapshot = change.snapshot();
        long[] lovelace = change.lovelace();
        if (Arrays.stream(lovelace).allMatch(reward -> reward == 0)) {
            return;
        }
        Sql.of(
                        "INSERT INTO snapshot_event SELECT ?, position, epoch, size, true FROM snapshot_event WHERE epoch = ? AND NOT paid",
                        change.position(),
                        snapshot.epoch())
                .execute(connection);
        CopyRows pages = new CopyRows(REWARD_PAGE);
        IntLongHashMap byPool = new IntLongHashMap();
        for (int first = 0; first < snapshot.size(); first += ACCOUNTS_TO_A_PAGE) {
            Varints rewards = new Varints();
            ranksOfPage(first, snapshot).forEach(rank -> {
                rewards.add(lovelace[rank]);
                byPool.addTo(snapshot.pools()[rank], lovelace[rank]);
            });
            pages.row()
                    .bigint(change.position())
                    .integer(first / ACCOUNTS_TO_A_PAGE)
                    .bytes(rewards.toBytes());
        }
        pages.send(connection);
        CopyRows totals = new CopyRows(POOL_REWARD);
        snapshot.byPool().keySet().stream()
                .filter(pool -> byPool.get(pool) != 0)
                .forEach(pool -> totals.row()
                        .bigint(change.position())
                        .bigint(snapshot.epoch())
                        .bigint(byPool.get(pool))
                        .integer(pool));
        totals.send(connection);
    }

    private static IntStream ranksOfPage(int first, StakeSnapshot snapshot) {
        return IntStream.range(first, Math.min(snapshot.size(), first + ACCOUNTS_TO_A_PAGE));
    }

    private static CopyRows members(long position, StakeSnapshot snapshot) {
        Map<Integer, IntArrayList> byPool = new HashMap<>();
        for (int rank = 0; rank < snapshot.size(); rank++) {
            byPool.computeIfAbsent(snapshot.pools()[rank], pool -> new IntArrayList())
                    .add(rank);
        }
        CopyRows rows = new CopyRows(POOL_MEMBERS);
        new TreeMap<>(byPool).forEach((pool, ranks) -> {
            for (int first = 0; first < ranks.size(); first += RANKS_TO_A_ROW) {
                Varints distances = new Varints();
                for (int at = first + 1; at < Math.min(ranks.size(), first + RANKS_TO_A_ROW); at++) {
                    distances.add((long) ranks.get(at) - ranks.get(at - 1));
                }
                rows.row()
                        .bigint(position)
                        .integer(pool)
                        .integer(ranks.get(first))
                        .bytes(distances.toBytes());
            }
        });
        return rows;
    }
}
