package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A payment to an account, listed at the block from which it could be spent. A boundary's members' rewards come first, in the ledger's
 * order of accounts. A scan for them can pass members that got nothing.
 *
 * @param epoch in which it was earned: two before the one in which it is paid for a member's or a leader's reward, that one itself for
 *     a pool's deposit, and the one before for all else
 */
public record RewardRow(
        RowKey key,
        long epoch,
        Credential account,
        RewardType type,
        @Nullable Credential pool,
        long lovelace) implements Row {
    private static final OrderedIndex PAYOUTS =
            OrderedIndex.of("payout", "rank", "epoch, account, type::int, coalesce(pool, -1), lovelace");

    private static final Set<RewardType> ANY_TYPE = Set.of(RewardType.values());

    /** A row as it is stored, with numbers for its account and its pool. */
    private record Numbered(RowKey key, long epoch, int account, RewardType type, int pool, long lovelace)
            implements Row {}

    public static RowSource<RewardRow> all(LedgerAt ledger) {
        return matching(ledger, new AccountFilter(null, null, null), ANY_TYPE);
    }

    public static RowSource<RewardRow> ofAccounts(LedgerAt ledger, Collection<StoredAccount> accounts) {
        return matching(ledger, new AccountFilter(List.copyOf(accounts), null, null), ANY_TYPE);
    }

    public static RowSource<RewardRow> ofPools(LedgerAt ledger, Collection<Pool> pools) {
        return matching(ledger, new AccountFilter(null, List.copyOf(pools), null), ANY_TYPE);
    }

    public static RowSource<RewardRow> matching(LedgerAt ledger, AccountFilter filter, Set<RewardType> types) {
        RowSource<Numbered> ofMembers = types.contains(RewardType.MEMBER)
                ? filter.atBoundaries(ledger, filter.members(ledger, true), 2)
                        .filter(member -> member.entry().reward() != 0)
                        .map(member -> new Numbered(
                                member.key(),
                                member.epoch(),
                                member.entry().account(),
                                RewardType.MEMBER,
                                member.entry().pool(),
                                member.entry().reward()))
                : (range, direction, entries) -> new RowSource.Scan<>(List.of(), null);
        RowSource<Numbered> ofOthers = filter.atBoundaries(
                        ledger, new Merge(ledger.snapshot(), payouts(filter, types)), 0, 1, 2)
                .within(Range.upToSlot(ledger.until().slot()))
                .map(hit -> new Numbered(
                        hit.key(),
                        hit.get(0, Long.class),
                        hit.get(1, Integer.class),
                        RewardType.ofNumber(hit.get(2, Integer.class)),
                        hit.get(3, Integer.class),
                        hit.get(4, Long.class)));
        return RowSource.interleave(ofMembers, ofOthers)
                .filter(row -> types.contains(row.type) && filter.admits(row.pool, row.epoch))
                .then(rows -> named(ledger, rows));
    }

    /** The narrowest lanes that hold all the wanted payouts. Leaders' rewards are most of those, and have no lane of their own. */
    private static List<Lane> payouts(AccountFilter filter, Set<RewardType> types) {
        List<Long> paidOut = types.stream()
                .filter(type -> type != RewardType.MEMBER)
                .map(type -> (long) type.number())
                .toList();
        List<StoredAccount> accounts = filter.accounts();
        List<Pool> pools = filter.pools();
        if (paidOut.isEmpty()) {
            return List.of();
        }
        if (accounts != null) {
            return PAYOUTS.by("account")
                    .lanes(accounts.stream()
                            .map(account -> (long) account.number())
                            .toList());
        }
        if (pools != null) {
            return PAYOUTS.by("pool")
                    .lanes(pools.stream().map(pool -> (long) pool.number()).toList());
        }
        return types.contains(RewardType.LEADER)
                ? List.of(PAYOUTS.lane())
                : PAYOUTS.by("type").where("type > 1").lanes(paidOut);
    }

    private static List<RewardRow> named(LedgerAt ledger, List<Numbered> rows) {
        Map<Integer, Credential> accounts = ledger.accountIds(rows.stream().map(Numbered::account));
        Map<Integer, Credential> pools = ledger.poolIds(rows.stream().map(Numbered::pool));
        return rows.stream()
                .map(row -> new RewardRow(
                        row.key,
                        row.epoch,
                        requireNonNull(accounts.get(row.account)),
                        row.type,
                        pools.get(row.pool),
                        row.lovelace))
                .toList();
    }
}
