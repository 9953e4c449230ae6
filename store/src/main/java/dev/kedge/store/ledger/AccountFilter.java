package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses among the rows of stake or of rewards. A row must meet each part, and a part that is null leaves every row. */
public record AccountFilter(
        @Nullable List<StoredAccount> accounts,
        @Nullable List<Pool> pools,
        @Nullable Set<Long> epochs) {
    /** An empty list is a filter that was not given. An account or a pool that the scope conceals matches nothing, like an unknown one. */
    public static AccountFilter of(
            LedgerAt ledger, List<Credential> accounts, List<Credential> pools, List<Long> epochs) {
        return new AccountFilter(
                accounts.isEmpty() ? null : StoredAccount.find(ledger, unconcealed(ledger, accounts)),
                pools.isEmpty()
                        ? null
                        : List.copyOf(ledger.some(Book.POOLS, unconcealed(ledger, pools))
                                .values()),
                epochs.isEmpty() ? null : Set.copyOf(epochs));
    }

    /** Reads by the accounts, or else by the pools. */
    RowSource<SnapshotScan.Member> members(LedgerAt ledger, boolean paid) {
        if (accounts != null) {
            return SnapshotScan.ofAccounts(ledger, paid, accounts);
        }
        return pools == null ? SnapshotScan.all(ledger, paid) : SnapshotScan.ofPools(ledger, paid, pools);
    }

    /** Keeps the rows of the boundaries that come this many epochs after a wanted one. */
    <R> RowSource<R> atBoundaries(LedgerAt ledger, RowSource<R> source, int... epochsLater) {
        if (epochs == null) {
            return source;
        }
        Set<Long> entered = epochs.stream()
                .flatMap(epoch -> Arrays.stream(epochsLater).mapToObj(later -> epoch + later))
                .filter(epoch -> epoch >= 0)
                .collect(Collectors.toSet());
        return source.withinAny(ledger.some(Book.EPOCHS, entered).values().stream()
                .map(start -> start.firstSeen().position())
                .map(position -> new Range(new RowKey(position, 0), RowKey.lastOfTx(position)))
                .toList());
    }

    /** The pool goes by its number. */
    boolean admits(int pool, long epoch) {
        return (pools == null || pools.stream().anyMatch(wanted -> wanted.number() == pool))
                && (epochs == null || epochs.contains(epoch));
    }

    static List<Credential> unconcealed(LedgerAt ledger, List<Credential> credentials) {
        return credentials.stream()
                .filter(credential -> !ledger.snapshot().scope().conceals(credential))
                .toList();
    }
}
