package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.ACCOUNT;
import static dev.kedge.store.jooq.Tables.ACCOUNT_STANDING;
import static dev.kedge.store.jooq.Tables.LEDGER_ENTRY;
import static dev.kedge.store.jooq.Tables.LEDGER_FIGURES;
import static dev.kedge.store.jooq.Tables.LEDGER_LISTING;
import static dev.kedge.store.jooq.Tables.PAYOUT;
import static dev.kedge.store.jooq.Tables.POOL_BLOCKS;
import static dev.kedge.store.jooq.Tables.POOL_NUMBER;
import static dev.kedge.store.jooq.Tables.STAKE_RANK;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Header;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Listed;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.Standing;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the changes of a batch's blocks into rows. A boundary's large tables are sent at once, and the others with {@link #send}. */
final class LedgerRows {
    /** A payout is listed after the members' rewards of its boundary, whose ordinals are their ranks. */
    static final int FIRST_PAYOUT_RANK = 1 << 30;

    private final Connection connection;
    private final LedgerState state;
    private final CopyRows figures = new CopyRows(LEDGER_FIGURES);
    private final CopyRows entries = new CopyRows(LEDGER_ENTRY);
    private final CopyRows listings = new CopyRows(LEDGER_LISTING);
    private final CopyRows pools = new CopyRows(POOL_NUMBER);
    private final CopyRows accounts = new CopyRows(ACCOUNT);
    private final CopyRows standings = new CopyRows(ACCOUNT_STANDING);
    private final CopyRows payouts = new CopyRows(PAYOUT);
    private final CopyRows blocks = new CopyRows(POOL_BLOCKS);
    private final CopyRows ranks = new CopyRows(STAKE_RANK);
    private final DelegatorRows delegators = new DelegatorRows();
    private boolean enteredAnEpoch;

    LedgerRows(Connection connection, LedgerState state) {
        this.connection = connection;
        this.state = state;
    }

    /** The state must be that after this block. */
    void add(Header block, List<Change> changes) {
        long slot = block.slot();
        // A block can change one thing several times, and only the last version is stored.
        Map<List<?>, Change.Put<?, ?>> lastPuts = new LinkedHashMap<>();
        Map<Integer, Standing> lastStandings = new LinkedHashMap<>();
        Map<Long, Integer> payoutRanks = new HashMap<>();
        boolean entersAnEpoch = false;
        boolean creditsAreDue = false;
        for (Change change : changes) {
            if (change instanceof Change.Put<?, ?> put) {
                lastPuts.put(List.of(put.book().number(), put.key()), put);
                addIfNew(slot, put);
                if (put.after() instanceof Pool pool) {
                    PoolRolls.write(connection, slot, (Pool) put.before(), pool);
                }
                if (put.after() instanceof EpochStart) {
                    entersAnEpoch = true;
                    creditsAreDue |= CreditPages.isDueIn((Long) put.key());
                }
            } else if (change instanceof Change.OpenAccount opened) {
                accounts.row().bigint(slot).integer(opened.account()).bytes(opened.credential());
            } else if (change instanceof Change.Register registration) {
                lastStandings.put(registration.account(), registration.after());
            } else if (change instanceof Change.DelegateStake delegation) {
                delegators.add(delegation);
            } else if (change instanceof Change.DelegateVote delegation) {
                delegators.add(delegation);
            } else if (change instanceof Change.Pay pay) {
                addPayout(pay, FIRST_PAYOUT_RANK + payoutRanks.merge(pay.position(), 1, Integer::sum));
            } else if (change instanceof Change.PayMembers rewards) {
                StakePages.write(connection, rewards);
            } else if (change instanceof Change.TakeSnapshot snapshot) {
                StakePages.write(connection, snapshot, state.accounts());
            } else if (change instanceof Change.CloseBlocks closed) {
                closed.made()
                        .forEach((pool, made) -> blocks.row()
                                .bigint(closed.position())
                                .bigint(closed.epoch())
                                .integer(pool)
                                .integer(made.intValue()));
            }
        }
        lastPuts.values().forEach(put -> addEntry(slot, put));
        lastStandings.forEach((account, standing) -> standings
                .row()
                .bigint(slot)
                .bigint(standing.deposit())
                .bigint(standing.pointer())
                .integer(account)
                .integer(standing.lateEpoch())
                .bool(standing.registered())
                .bool(standing.wasRegistered()));
        if (entersAnEpoch) {
            enteredAnEpoch = true;
            StakeRanks.addRows(ranks, slot, state);
        }
        if (creditsAreDue) {
            CreditPages.write(connection, slot, state.accounts());
        }
        StoredFigures.addRow(figures, block, state.figures());
    }

    boolean hasEnteredAnEpoch() {
        return enteredAnEpoch;
    }

    void send() {
        List.of(figures, entries, listings, pools, accounts, standings, payouts, blocks, ranks)
                .forEach(rows -> rows.send(connection));
        delegators.send(connection);
    }

    private <K, V> void addIfNew(long slot, Change.Put<K, V> put) {
        if (put.before() == null && put.after() instanceof Listed listed) {
            listings.row()
                    .bigint(listed.firstSeen().position())
                    .integer(listed.firstSeen().ordinal())
                    .smallint(put.book().number())
                    .bytes(put.book().keys().encode(put.key()));
            if (listed instanceof Pool pool) {
                pools.row().bigint(slot).integer(pool.number()).bytes((Credential) put.key());
            }
        }
    }

    private <K, V> void addEntry(long slot, Change.Put<K, V> put) {
        V value = put.after();
        entries.row()
                .bigint(slot)
                .smallint(put.book().number())
                .bytes(put.book().keys().encode(put.key()))
                .bytesOrNull(value == null ? null : put.book().values().encode(value));
    }

    private void addPayout(Change.Pay pay, int rank) {
        Credential pool = pay.pool();
        payouts.row()
                .bigint(pay.position())
                .bigint(pay.epoch())
                .bigint(pay.lovelace())
                .integer(rank)
                .integer(pay.account());
        (pool == null
                        ? payouts.nothing()
                        : payouts.integer(
                                requireNonNull(state.get(Book.POOLS, pool)).number()))
                .smallint(pay.type().number());
    }
}
