package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.RewardRow;
import dev.kedge.store.ledger.StoredAccount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What an account has had from pools, by the epoch in which it was earned. That is not the order of payment, since a deposit is paid
 * back at once and a reward two epochs later. Within an epoch both orders have leaders' rewards, then members', and then deposits.
 */
record AccountRewards(Call call, StoredAccount account) {
    private static final int EPOCHS_UNTIL_PAID = 2;
    private static final List<RewardType> TYPES = List.of(RewardType.LEADER, RewardType.MEMBER, RewardType.REFUND);

    record Reward(long epoch, String amount, String poolId, String type) {}

    Listing.Page page() {
        RowSource<Keyed<RewardRow>> byEpoch = this::scan;
        return call.state(VisibleRows.exempt(byEpoch), call::slotOfLastBoundary)
                .within(new Range(
                        new RowKey(0, 0), RowKey.lastOfTx(call.ledger().epoch())))
                .renderEach(row -> render(row.value()));
    }

    /** A key's position is an epoch. The next payments tell how many epochs to read, and those are then read whole. */
    private RowSource.Scan<Keyed<RewardRow>> scan(Range range, Direction direction, int entries) {
        // The first few can be of epochs that earlier reads have had.
        int ahead = entries + EPOCHS_UNTIL_PAID + 1;
        List<RewardRow> next = call.shown().first(payments(), slotsThatPay(range), direction, ahead);
        Range window = range;
        if (next.size() == ahead) {
            long epoch = Math.max(
                    range.from().position(),
                    Math.min(range.to().position(), next.get(ahead - 1).epoch()));
            window = range.upTo(new RowKey(epoch, 0).farEndOfTx(direction), direction);
        }
        RowSource.Scan<Keyed<RewardRow>> found =
                Keyed.byOwnKeys(paidIn(slotsThatPay(window))).scan(window, direction, entries);
        return found.stoppedAt() != null || window.equals(range)
                ? found
                : new RowSource.Scan<>(found.rows(), direction == Direction.ASCENDING ? window.to() : window.from());
    }

    private RowSource<RewardRow> payments() {
        return RewardRow.ofAccounts(call.ledger(), List.of(account)).filter(row -> row.pool() != null);
    }

    private Range slotsThatPay(Range epochs) {
        return Range.ofSlots(
                call.snapshot()
                        .network()
                        .timeline()
                        .firstSlotOf(Math.max(0, epochs.from().position())),
                call.ledger()
                        .get(Book.EPOCHS, epochs.to().position() + EPOCHS_UNTIL_PAID)
                        .map(start -> start.firstSeen().slot())
                        .orElse(call.until().slot()));
    }

    private List<Keyed<RewardRow>> paidIn(Range slots) {
        List<RewardRow> paid = new ArrayList<>();
        call.shown().forEach(payments(), slots, RangeScan.LARGEST_READ, paid::addAll);
        paid.sort(Comparator.comparing(row -> TYPES.indexOf(row.type())));
        Map<Long, Integer> places = new HashMap<>();
        List<Keyed<RewardRow>> keyed = new ArrayList<>();
        for (RewardRow row : paid) {
            int place = places.merge(row.epoch(), 1, Integer::sum);
            int ordinal = call.paging().order() == Direction.ASCENDING ? place : Integer.MAX_VALUE - place;
            keyed.add(new Keyed<>(new RowKey(row.epoch(), ordinal), row));
        }
        return keyed;
    }

    private Reward render(RewardRow row) {
        return new Reward(
                row.epoch(),
                Long.toString(row.lovelace()),
                PoolRoutes.id(call, requireNonNull(row.pool())),
                row.type() == RewardType.REFUND
                        ? "pool_deposit_refund"
                        : row.type().toString());
    }
}
