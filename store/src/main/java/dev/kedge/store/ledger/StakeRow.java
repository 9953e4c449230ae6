package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Pool;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;

/**
 * An account's stake in the snapshot that is active in an epoch. It is listed at the block that took the snapshot, an epoch earlier,
 * and in the ledger's order of accounts. A scan for some accounts or pools can pass snapshots that do not have them.
 */
public record StakeRow(RowKey key, long epoch, Credential account, Credential pool, long lovelace) implements Row {
    public static RowSource<StakeRow> all(LedgerAt ledger) {
        return named(ledger, SnapshotScan.all(ledger, false));
    }

    public static RowSource<StakeRow> ofAccounts(LedgerAt ledger, Collection<StoredAccount> accounts) {
        return named(ledger, SnapshotScan.ofAccounts(ledger, false, accounts));
    }

    public static RowSource<StakeRow> ofPools(LedgerAt ledger, Collection<Pool> pools) {
        return named(ledger, SnapshotScan.ofPools(ledger, false, pools));
    }

    public static RowSource<StakeRow> matching(LedgerAt ledger, AccountFilter filter) {
        return named(
                ledger,
                filter.atBoundaries(ledger, filter.members(ledger, false), -1)
                        .filter(member -> filter.admits(member.entry().pool(), member.epoch())));
    }

    /** Where the rows of an epoch are; empty if it has none. The ordinal of each is its rank, from 0. */
    public static Optional<Range> rangeOf(LedgerAt ledger, long epoch) {
        return ledger.snapshot()
                .fetchFirst(
                        Sql.of(
                                "SELECT position, size FROM snapshot_event WHERE epoch = ? AND NOT paid AND slot_of(position) + 0 <= ?",
                                epoch,
                                ledger.until().slot()),
                        row -> new Range(new RowKey(row.getLong(1), 0), new RowKey(row.getLong(1), row.getInt(2) - 1)));
    }

    private static RowSource<StakeRow> named(LedgerAt ledger, RowSource<SnapshotScan.Member> members) {
        return members.then(rows -> {
            Map<Integer, Credential> accounts =
                    ledger.accountIds(rows.stream().map(row -> row.entry().account()));
            Map<Integer, Credential> pools =
                    ledger.poolIds(rows.stream().map(row -> row.entry().pool()));
            return rows.stream()
                    .map(row -> new StakeRow(
                            row.key(),
                            row.epoch(),
                            requireNonNull(accounts.get(row.entry().account())),
                            requireNonNull(pools.get(row.entry().pool())),
                            row.entry().stake()))
                    .toList();
        });
    }
}
