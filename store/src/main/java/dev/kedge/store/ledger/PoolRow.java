package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.PoolFigure;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A pool that is registered or once was, listed at its first registration.
 *
 * @param activeStake in the epoch of the ledger's block
 * @param ledger what the row is as of
 */
public record PoolRow(RowKey key, Credential id, Pool pool, long activeStake, LedgerAt ledger) implements Row {
    public static RowSource<PoolRow> all(LedgerAt ledger) {
        return ledger.list(Book.POOLS).then(entries -> withStake(ledger, entries));
    }

    public static SortedSource<PoolRow> byActiveStake(LedgerAt ledger, Predicate<PoolRow> wanted) {
        return StakeRanks.source(
                ledger,
                Book.POOLS,
                ids -> find(ledger, ids).stream().filter(wanted).toList(),
                PoolRow::activeStake);
    }

    /** A pool that the scope conceals is left out, like an unknown one. */
    public static RowSource<PoolRow> of(LedgerAt ledger, List<Credential> ids) {
        return Keyed.byOwnKeys(ledger.listed(Book.POOLS, AccountFilter.unconcealed(ledger, ids)))
                .then(entries -> withStake(ledger, entries));
    }

    /** Leaves out those that have never been registered. */
    public static List<PoolRow> find(LedgerAt ledger, Collection<Credential> ids) {
        return withStake(ledger, ledger.listed(Book.POOLS, ids));
    }

    public long figure(PoolFigure figure) {
        return ledger.figures().get(figure, pool.number());
    }

    /** Its id, and the reward accounts and owners in its terms. */
    public List<Credential> credentials() {
        return Stream.of(pool.terms(), pool.latest())
                .flatMap(terms -> terms.certificate().credentials().stream())
                .toList();
    }

    private static List<PoolRow> withStake(LedgerAt ledger, List<Keyed<Map.Entry<Credential, Pool>>> entries) {
        Map<Integer, PoolStake> stakes = ledger.poolStakes(
                ledger.epoch(),
                entries.stream().map(entry -> entry.value().getValue().number()).toList());
        return entries.stream()
                .map(entry -> {
                    Pool pool = entry.value().getValue();
                    PoolStake active = stakes.get(pool.number());
                    return new PoolRow(
                            entry.key(), entry.value().getKey(), pool, active == null ? 0 : active.stake(), ledger);
                })
                .toList();
    }
}
