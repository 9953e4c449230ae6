package dev.kedge.ledger.boundary;

import com.carrotsearch.hppc.LongLongHashMap;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The ledger's rule SNAP. It comes after the rewards are paid, and before pools retire or take up new terms. */
final class StakeCount {
    private static final int SNAPSHOTS_KEPT = 3;

    private final LedgerState state;
    private final Accounts accounts;
    private final LongLongHashMap byPointer = new LongLongHashMap();

    StakeCount(LedgerState state) {
        this.state = state;
        accounts = state.accounts();
        state.book(Book.POINTERS)
                .forEach((holder, pointer) ->
                        byPointer.addTo(pointer, state.holders().heldApart(holder)));
    }

    void takeSnapshot(long position, long activeEpoch) {
        int[] ranked = accounts.inLedgerOrder(
                accounts.select(account -> accounts.pool(account) != Accounts.NONE && stake(account) > 0));
        int[] pools = Arrays.stream(ranked).map(accounts::pool).toArray();
        long[] stakes = Arrays.stream(ranked).mapToLong(this::stake).toArray();
        long[] totals = new long[state.book(Book.POOLS).size()];
        int[] delegators = new int[totals.length];
        for (int rank = 0; rank < ranked.length; rank++) {
            totals[pools[rank]] += stakes[rank];
            delegators[pools[rank]]++;
        }
        SortedMap<Integer, PoolStake> byPool = new TreeMap<>();
        state.book(Book.POOLS).forEach((id, pool) -> {
            if (delegators[pool.number()] > 0) {
                byPool.put(pool.number(), withTerms(id, pool, totals[pool.number()], delegators[pool.number()]));
            }
        });
        state.change(new Change.TakeSnapshot(
                position,
                new StakeSnapshot(activeEpoch, ranked, pools, stakes, byPool),
                state.snapshot(activeEpoch - SNAPSHOTS_KEPT)));
    }

    private PoolStake withTerms(Credential id, Pool pool, long stake, int delegators) {
        List<Credential> owners = pool.terms().owners();
        long ownersStake = owners.stream()
                .mapToInt(accounts::find)
                .filter(owner -> owner != Accounts.NONE && accounts.pool(owner) == pool.number())
                .mapToLong(this::stake)
                .sum();
        PoolParameters terms = pool.terms().parameters();
        return new PoolStake(
                pool.number(),
                id,
                stake,
                delegators,
                ownersStake,
                terms.pledge(),
                terms.cost(),
                terms.margin(),
                pool.terms().rewardAccount(),
                owners);
    }

    private long stake(int account) {
        return accounts.stake(account)
                + (byPointer.isEmpty()
                        ? 0
                        : byPointer.get(accounts.standing(account).pointer()));
    }
}
