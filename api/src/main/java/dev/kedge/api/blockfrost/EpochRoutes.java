package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.EpochTotals;
import dev.kedge.store.blocks.LinkRow;
import dev.kedge.store.ledger.LedgerAt;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Epochs and their blocks. */
final class EpochRoutes {

    record EpochAnswer(
            long epoch,
            long startTime,
            long endTime,
            long firstBlockTime,
            long lastBlockTime,
            long blockCount,
            long txCount,
            String output,
            String fees,
            @Nullable String activeStake) {}

    private EpochRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one("/epochs/{}", call -> answer(call, subject(call))),
                route.list("/epochs/{}/next", call -> neighbours(call, Direction.ASCENDING)),
                route.list("/epochs/{}/previous", call -> neighbours(call, Direction.DESCENDING)),
                route.list("/epochs/{}/blocks", EpochRoutes::blocks),
                route.list("/epochs/{}/blocks/{}", EpochRoutes::blocksOfPool));
    }

    static long subject(Call call) {
        long epoch = call.argument().equals("latest") ? latest(call) : Subjects.number("epoch", call.argument());
        if (epoch > latest(call)) {
            throw Refusal.notFound("epoch");
        }
        return epoch;
    }

    private static long latest(Call call) {
        return timeline(call).epochOf(call.until().slot());
    }

    private static Timeline timeline(Call call) {
        return call.snapshot().network().timeline();
    }

    private static Range slotsOf(Call call, long epoch) {
        Range slots = allSlotsOf(call, epoch);
        call.coverage().gapIn(slots).ifPresent(gap -> {
            throw gap;
        });
        return slots.within(call.upToUntil());
    }

    private static Range allSlotsOf(Call call, long epoch) {
        return Range.ofSlots(timeline(call).firstSlotOf(epoch), timeline(call).firstSlotOf(epoch + 1) - 1);
    }

    private static EpochAnswer answer(Call call, long epoch) {
        long firstSlot = slotsOf(call, epoch).from().slot();
        EpochTotals totals = EpochTotals.of(call.snapshot(), epoch, call.until())
                .orElseThrow(() -> Refusal.notFound("epoch with a block"));
        if (totals.fees() == null) {
            throw call.lacksAnInput();
        }
        return new EpochAnswer(
                epoch,
                call.secondsAt(firstSlot),
                call.secondsAt(timeline(call).firstSlotOf(epoch + 1)),
                call.secondsAt(totals.firstSlot()),
                call.secondsAt(totals.lastSlot()),
                totals.blocks(),
                totals.transactions(),
                totals.output().toString(),
                totals.fees().toString(),
                activeStake(call, epoch));
    }

    /** Null for an epoch with no stake, and on an index with no ledger. */
    private static @Nullable String activeStake(Call call, long epoch) {
        return LedgerAt.find(call.snapshot(), call.until())
                .flatMap(ledger -> ledger.get(Book.EPOCHS, epoch))
                .map(EpochStart::activeStake)
                .filter(lovelace -> lovelace > 0)
                .map(String::valueOf)
                .orElse(null);
    }

    /** Lists only the epochs that have a block. Going back, each page ascends within itself. */
    private static Listing.Page neighbours(Call call, Direction direction) {
        long subject = subject(call);
        boolean forward = direction == Direction.ASCENDING;
        List<Long> epochs = (forward ? LongStream.rangeClosed(subject + 1, latest(call)) : LongStream.range(0, subject))
                .boxed()
                .toList();
        RowSource<Keyed<Long>> withBlocks = Keyed.source(epochs)
                .filter(epoch ->
                        call.coverage().gapIn(allSlotsOf(call, epoch.value())).isPresent()
                                || !LinkRow.all(call.snapshot())
                                        .scan(slotsOf(call, epoch.value()), Direction.ASCENDING, 1)
                                        .rows()
                                        .isEmpty());
        Listing.Page page = call.state(VisibleRows.exempt(withBlocks), call.until()::slot)
                .within(Range.ALL)
                .ordered(direction)
                .renderEach(row -> answer(call, row.value()));
        return forward ? page : page.reversed();
    }

    private static Listing.Page blocksOfPool(Call call) {
        long epoch = subject(call);
        return PoolRoutes.blocks(call, new Subjects(call).pool(call.arguments().get(1)), slotsOf(call, epoch));
    }

    private static Listing.Page blocks(Call call) {
        return call.events(LinkRow.all(call.snapshot()))
                .within(slotsOf(call, subject(call)))
                .renderEach(link -> link.hash().hex());
    }
}
