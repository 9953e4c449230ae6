package dev.kedge.store.ledger;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.model.Standing;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.Figures;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.PoolFigure;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Makes the ledger's state from the tables, as of the last block that they have. Stake comes from the unspent outputs, and
 * withdrawals from the accounts' tallies, so loading also checks the ledger's stored figures against tables that it did not write.
 */
public final class LedgerLoader {
    private static final int ROWS_AT_ONCE = 2_000;

    /** A change that is made again from the tables is at no place of the chain. */
    private static final ChainPlace NOWHERE = new ChainPlace(0, 0);

    private static final String ACCOUNTS = """
            SELECT number, credential, id, coalesce(withdrawn, 0), registered, deposit, pointer, late_epoch, was_registered
            FROM account LEFT JOIN LATERAL (SELECT id FROM credential WHERE bytes = account.credential LIMIT 1) holder ON true
            LEFT JOIN LATERAL (SELECT withdrawn FROM reward_tally WHERE staker_id = id ORDER BY position DESC LIMIT 1) tally ON true,
            LATERAL (SELECT * FROM account_standing WHERE account = number ORDER BY slot DESC LIMIT 1) standing
            ORDER BY number""";

    private static final String PAGES = """
            SELECT stakes.page, entries, lovelace FROM snapshot_event event JOIN stake_page stakes ON stakes.position = stake_position
            LEFT JOIN reward_page rewards ON paid AND (rewards.position, rewards.page) = (event.position, stakes.page) WHERE\s""";

    private final Connection connection;
    private final LedgerState state = new LedgerState();

    private LedgerLoader(Connection connection) {
        this.connection = connection;
    }

    /** It must run within a transaction. Tables that disagree are a {@link LedgerFault}. */
    public static LedgerState load(Connection connection) {
        LedgerLoader loader = new LedgerLoader(connection);
        Book.ALL.forEach(book -> loader.book(book));
        loader.accounts();
        loader.outputs();
        loader.credits();
        loader.delegations();
        loader.figures();
        LongStream.rangeClosed(loader.state.epoch() - 1, loader.state.epoch() + 1)
                .forEach(loader::snapshot);
        return loader.state;
    }

    private <K, V> void book(Book<K, V> book) {
        new StoredBooks(() -> connection, Position.MAX_SLOT)
                .startingWith(book, new byte[0])
                .forEach((key, value) -> new Change.Put<>(book, key, null, value).apply(state));
    }

    private void accounts() {
        forEach(Sql.of(ACCOUNTS), row -> {
            int account = row.getInt(1);
            if (account != state.accounts().size()) {
                throw damaged("an account is missing");
            }
            new Change.OpenAccount(account, new Credential(row.getBytes(2))).apply(state);
            if (row.getLong(3) != KeyIds.NONE) {
                new Change.LinkHolder(row.getLong(3), account, 0).apply(state);
            }
            new Change.Withdraw(account, row.getLong(4)).apply(state);
            new Change.Register(account, Standing.NEVER_REGISTERED, StoredAccount.standing(row, 5)).apply(state);
        });
    }

    private void outputs() {
        Set<Long> watched = new HashSet<>(state.book(Book.POINTERS).keySet());
        watched.addAll(state.book(Book.VOUCHERS).keySet());
        forEach(
                Sql.of(
                        "SELECT coalesce(stake_id, address_id), lovelace::bigint FROM utxo WHERE stake_id + 0 > 0 OR address_id + 0 = ANY(?::bigint[])",
                        Sql.array(watched)),
                row -> new Change.MoveStake(row.getLong(1), row.getLong(2)).apply(state));
    }

    private void credits() {
        long slot = Sql.of("SELECT coalesce(max(slot), ?) FROM credit_page WHERE page = 0", Point.GENESIS_SLOT)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
        forEach(Sql.of("SELECT page, lovelace FROM credit_page WHERE slot = ?", slot), row -> {
            long[] totals = Varints.read(row.getBytes(2));
            for (int at = 0; at < totals.length; at++) {
                credit(row.getInt(1) * CreditPages.ACCOUNTS_TO_A_PAGE + at, totals[at]);
            }
        });
        forEachEntry(
                Sql.of(PAGES + "paid AND event.position > ?", Position.lastOf(slot)),
                entry -> credit(entry.account(), entry.reward()));
        forEach(
                Sql.of("SELECT account, lovelace FROM payout WHERE position > ?", Position.lastOf(slot)),
                row -> credit(row.getInt(1), row.getLong(2)));
    }

    private void credit(int account, long lovelace) {
        new Change.Pay(NOWHERE.position(), 0, account, RewardType.MEMBER, null, lovelace).apply(state);
    }

    private void delegations() {
        forEach(Sql.of("SELECT account, pool, drep FROM delegator WHERE until + 0 IS NULL"), row -> {
            byte[] drep = row.getBytes(3);
            Change delegation = drep == null
                    ? new Change.DelegateStake(NOWHERE, row.getInt(1), Accounts.NONE, row.getInt(2))
                    : new Change.DelegateVote(NOWHERE, row.getInt(1), null, new DrepChoice(drep));
            delegation.apply(state);
        });
    }

    /** The accounts have brought the figures that add them up, and the others are taken as stored. */
    private void figures() {
        Figures stored = StoredFigures.asOf(connection, Position.MAX_SLOT);
        Figures figures = state.figures();
        Set<Integer> sums = new HashSet<>(List.of(Figure.REWARDS.index(), Figure.LIVE_STAKE.index()));
        state.book(Book.POOLS)
                .values()
                .forEach(pool -> sums.addAll(List.of(
                        PoolFigure.LIVE_STAKE.index(pool.number()), PoolFigure.DELEGATORS.index(pool.number()))));
        if (sums.stream().anyMatch(index -> stored.get(index) != figures.get(index))) {
            throw damaged("the accounts' rewards, stake or delegations do not add up to the stored totals");
        }
        stored.all().forEach((index, value) -> figures.add(index, value - figures.get(index)));
    }

    private void snapshot(long epoch) {
        int size = Sql.of("SELECT size FROM snapshot_event WHERE epoch = ? AND NOT paid", epoch)
                .fetchOne(connection, row -> row.getInt(1))
                .orElse(0);
        StakeSnapshot snapshot =
                new StakeSnapshot(epoch, new int[size], new int[size], new long[size], new TreeMap<>());
        forEachEntry(Sql.of(PAGES + "epoch = ? AND NOT paid", epoch), entry -> {
            snapshot.accounts()[entry.rank()] = entry.account();
            snapshot.pools()[entry.rank()] = entry.pool();
            snapshot.stakes()[entry.rank()] = entry.stake();
        });
        forEach(
                Sql.of(
                        "SELECT pool, summary FROM snapshot_event JOIN pool_stake USING (position) WHERE epoch = ? AND NOT paid",
                        epoch),
                row -> snapshot.byPool().put(row.getInt(1), PoolStake.read(new CborReader(row.getBytes(2)))));
        if (Arrays.stream(snapshot.stakes()).sum() != snapshot.total()) {
            throw damaged("the stakes of epoch " + epoch + " do not add up to those of its pools");
        }
        new Change.TakeSnapshot(NOWHERE.position(), snapshot, snapshot).apply(state);
    }

    private void forEachEntry(Sql pages, Consumer<StakePages.Entry> action) {
        forEach(
                pages,
                row -> StakePages.read(row.getInt(1), row.getBytes(2), row.getBytes(3))
                        .forEach(action));
    }

    private void forEach(Sql query, Sql.RowConsumer action) {
        query.forEach(connection, ROWS_AT_ONCE, action);
    }

    private static LedgerFault damaged(String what) {
        return new LedgerFault("The ledger's tables are damaged: " + what);
    }
}
