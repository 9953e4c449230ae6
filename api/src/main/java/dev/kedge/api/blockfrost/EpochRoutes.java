package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.EpochTotals;
import dev.kedge.store.blocks.LinkRow;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The routes under /epochs that the chain's blocks can answer. */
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
                route.list("/epochs/{}/blocks", EpochRoutes::blocks));
    }

    private static long subject(Call call) {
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
        if (startsBeforeTheIndex(call, epoch)) {
            throw Refusal.startsMidChain();
        }
        return Range.ofSlots(timeline(call).firstSlotOf(epoch), timeline(call).firstSlotOf(epoch + 1) - 1)
                .within(call.upToUntil());
    }

    private static boolean startsBeforeTheIndex(Call call, long epoch) {
        return call.snapshot()
                .blocks()
                .lastBySlot(timeline(call).firstSlotOf(epoch))
                .isEmpty();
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
                null);
    }

    /** Those that have a block. Going back, each page ascends within itself. */
    private static List<EpochAnswer> neighbours(Call call, Direction direction) {
        long subject = subject(call);
        boolean forward = direction == Direction.ASCENDING;
        List<Long> epochs = (forward ? LongStream.rangeClosed(subject + 1, latest(call)) : LongStream.range(0, subject))
                .boxed()
                .toList();
        RowSource<Keyed<Long>> withBlocks = Keyed.source(epochs)
                .filter(epoch -> startsBeforeTheIndex(call, epoch.value())
                        || !LinkRow.all(call.snapshot())
                                .scan(slotsOf(call, epoch.value()), Direction.ASCENDING, 1)
                                .rows()
                                .isEmpty());
        call.lastChangedAt(call.until()::slot);
        return call
                .page(
                        withBlocks,
                        Range.ALL,
                        direction,
                        rows -> rows.stream()
                                .map(row -> answer(call, row.value()))
                                .toList())
                .stream()
                .sorted(Comparator.comparing(EpochAnswer::epoch))
                .toList();
    }

    private static List<String> blocks(Call call) {
        return call.page(
                BlockRoutes.visibleLinks(call),
                slotsOf(call, subject(call)),
                links -> links.stream().map(link -> link.hash().hex()).toList());
    }
}
