package dev.kedge.api.kupo;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.QueryString;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.query.paging.PinnedScan;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.outputs.OutputLife;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.OutputSearch;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pattern and the parameters of a request for matches. */
record MatchQuery(
        MatchFilters filters,
        boolean onlySpent,
        boolean onlyUnspent,
        @Nullable SlotBound lower,
        @Nullable SlotBound upper,
        Direction direction,
        boolean resolvesHashes,
        boolean quantitiesAsText) {

    private static final Map<String, Direction> ORDERS =
            Map.of("oldest_first", Direction.ASCENDING, "most_recent_first", Direction.DESCENDING);

    static MatchQuery of(KupoCall call) {
        QueryString parameters = QueryString.of(call.request());
        MatchFilters filters = MatchFilters.of(PatternReader.read(call.pattern()), parameters);
        if (parameters.flag("spent") && parameters.flag("unspent")) {
            throw Problem.invalid("`spent` and `unspent` exclude each other. For both kinds, give neither.");
        }
        return new MatchQuery(
                filters,
                parameters.flag("spent"),
                parameters.flag("unspent"),
                SlotBound.of(parameters, "after").orElse(null),
                SlotBound.of(parameters, "before").orElse(null),
                parameters
                        .value(
                                "order",
                                "oldest_first or most_recent_first",
                                text -> Optional.ofNullable(ORDERS.get(text)))
                        .orElse(Direction.DESCENDING),
                parameters.flag("resolve_hashes"),
                Objects.toString(call.request().header("Accept"), "").matches("(?i).*;\\s*asset-quantity=\"?string.*"));
    }

    /** Nothing is spent before it is created, so an upper bound of either kind ends the scan. */
    PinnedScan start(Snapshot snapshot, BlockRef tip) {
        Stream.of(lower, upper).filter(Objects::nonNull).forEach(bound -> bound.requireOnChain(snapshot, tip));
        Range created = Range.ofSlots(
                lower == null || lower.onSpending() ? Point.GENESIS_SLOT : lower.asFirstSlot(),
                upper == null ? Position.MAX_SLOT : upper.slot());
        // Once a long answer has begun, it could only be broken off.
        if (!onlyUnspent && snapshot.coverage().prunedTo().isPresent()) {
            snapshot.coverage()
                    .gapIn(search(snapshot).asOf(snapshot, tip), created)
                    .ifPresent(gap -> {
                        throw gap;
                    });
        }
        return PinnedScan.of(tip, created, direction);
    }

    RowSource<OutputLife> rows(Snapshot snapshot, PinnedScan scan) {
        OutputSearch search = search(snapshot);
        search.expect(snapshot, scan.left(), scan.direction(), scan.entries());
        return search.asOf(snapshot, scan.until());
    }

    /** A bound on the spending leaves out what is unspent. */
    private OutputSearch search(Snapshot snapshot) {
        boolean spentFrom = lower != null && lower.onSpending();
        boolean spentBy = upper != null && upper.onSpending();
        Range spentIn = Range.ofSlots(
                spentFrom ? requireNonNull(lower).asFirstSlot() : Point.GENESIS_SLOT,
                spentBy ? requireNonNull(upper).slot() : Position.MAX_SLOT);
        return new OutputSearch(
                filters.search(snapshot, onlyUnspent),
                filters.sieve(snapshot.scope()),
                !onlySpent && !spentFrom && !spentBy,
                onlyUnspent ? null : spentIn);
    }
}
