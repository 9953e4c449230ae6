package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.LedgerFault;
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
import java.util.stream.LongStream;
import org.jooq.exception.DataAccessException;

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

    private final Connection connection;
    private final LedgerState state = new LedgerState();

    private LedgerLoader(Connection connection) {
        this.connection = connection;
    }

    /** It must run within a transaction. Tables that disagree are a {@link LedgerFault}. */
    public static LedgerState load(Connection connection) {
        try {
            return new LedgerLoader(connection).all();
        } catch (DataAccessException | LedgerFault e) {
            throw e;
        } catch (RuntimeException unreadable) {
            throw new LedgerFault(damaged("a row cannot be read"), unreadable);
        }
    }

    private LedgerState all() {
        Book.ALL.forEach(this::book);
        accounts();
        outputs();
        CreditPages.forEachCredit(connection, Position.MAX_SLOT, Position.MAX_SLOT, this::credit);
        delegations();
        figures();
        LongStream.rangeClosed(state.epoch() - 1, state.epoch() + 1).forEach(this::snapshot);
        return state;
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
                throw new LedgerFault(damaged("an account is missing"));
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
            throw new LedgerFault(
                    damaged("the accounts' rewards, stake or delegations do not add up to the stored totals"));
        }
        stored.all().forEach((index, value) -> figures.add(index, value - figures.get(index)));
    }

    private void snapshot(long epoch) {
        WholeSnapshots stored = new WholeSnapshots(connection);
        int size = Sql.of("SELECT size FROM snapshot_event WHERE epoch = ? AND NOT paid", epoch)
                .fetchOne(connection, row -> row.getInt(1))
                .orElse(0);
        StakeSnapshot snapshot =
                new StakeSnapshot(epoch, new int[size], new int[size], new long[size], new TreeMap<>());
        stored.forEachStake(epoch, entry -> {
            snapshot.accounts()[entry.rank()] = entry.account();
            snapshot.pools()[entry.rank()] = entry.pool();
            snapshot.stakes()[entry.rank()] = entry.stake();
        });
        snapshot.byPool().putAll(stored.pools(epoch));
        if (Arrays.stream(snapshot.stakes()).sum() != snapshot.total()) {
            throw new LedgerFault(damaged("the stakes of epoch " + epoch + " do not add up to those of its pools"));
        }
        new Change.TakeSnapshot(NOWHERE.position(), snapshot, snapshot).apply(state);
    }

    private void forEach(Sql query, Sql.RowConsumer action) {
        query.forEach(connection, ROWS_AT_ONCE, action);
    }

    private static String damaged(String what) {
        return "The ledger's tables are damaged: " + what + ". `kedge upgrade --rebuild` makes them again";
    }
}
