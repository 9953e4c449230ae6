package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What some owners hold, or who holds some assets, as of a block: one row for each address and asset. One of the two filters must be given. */
public record Holdings(
        Snapshot snapshot, BlockRef until, @Nullable Owners owners, Tokens tokens) implements OwnOrders<HoldingRow> {
    /** Up to this many assets of a policy each get a lane, so that its largest holders need no sorting. */
    private static final int MOST_ASSETS_OF_POLICIES = 200;
    /** Up to this many pairs of an owner and an asset are looked up each by itself. */
    private static final int MOST_PAIRS = 2_000;

    /** Whether an index can have entries that are no rows. */
    public boolean sifts() {
        return !until.equals(snapshot.tip())
                || (owners != null && tokens.isGiven())
                || snapshot.scope().limitsAssets();
    }

    /** Gives all the rows of a range in one read, however few are asked for. It is for sorting them. */
    public RowSource<HoldingRow> whole() {
        return (range, direction, entries) -> new RowSource.Scan<>(
                snapshot.coverage().hasHoldingsAt(until)
                        ? allStored(range)
                        : SummedHoldings.of(snapshot, until, owners, tokens, range),
                null);
    }

    @Override
    public byte[] tieBreaker(HoldingRow row) {
        return HoldingPlace.tieBreaker(row.addressKey());
    }

    @Override
    public Optional<Reader<HoldingRow>> indexed(Range range, Order order) {
        if (!snapshot.coverage().hasHoldingsAt(until)) {
            return Optional.empty();
        }
        return (order.followsChain() ? Optional.of(inChainOrder(range)) : byQuantity(range))
                .map(stretches -> reader(stretches, order));
    }

    private List<HoldingRow> allStored(Range range) {
        Read<HoldingRow> all = reader(inChainOrder(range), Order.CHAIN).read(null, false, Order.MAX_SORTED + 1);
        if (all.stoppedAt() != null) {
            throw Order.tooLargeToSort("quantity");
        }
        return all.rows();
    }

    private List<HoldingMerge.Stretch> inChainOrder(Range range) {
        if (range.isEmpty()) {
            return List.of();
        }
        if (owners == null) {
            return tokens.assets() == null
                    ? stretches(HoldingTree.BY_POLICY, tokens.narrowestIds(), List.of(range))
                            .toList()
                    : assetsIn(range)
                            .map(asset ->
                                    new HoldingMerge.Stretch(HoldingTree.BY_POLICY, asset.policyId(), only(asset)))
                            .toList();
        }
        Owners.Ids ids = owners.ids(snapshot);
        boolean byPair = tokens.assets() != null
                && tokens.assets().size() * owners.keys().size() <= MOST_PAIRS;
        List<Range> ranges = byPair ? assetsIn(range).map(Holdings::only).toList() : List.of(range);
        return Stream.of(
                        stretches(HoldingTree.BY_ADDRESS, ids.addresses(), ranges),
                        stretches(HoldingTree.BY_PAYMENT, ids.payments(), ranges),
                        stretches(HoldingTree.BY_STAKE, ids.stakes(), ranges))
                .flatMap(some -> some)
                .toList();
    }

    private Optional<List<HoldingMerge.Stretch>> byQuantity(Range range) {
        if (owners != null) {
            return largestOfAddresses(owners, range);
        }
        Optional<List<AssetRow>> assets = tokens.assets() == null
                ? fewAssetsOfPolicies(range)
                : Optional.of(assetsIn(range).toList());
        return assets.map(rows -> stretches(
                        HoldingTree.LARGEST_OF_ASSET,
                        rows.stream().map(AssetRow::id).toList(),
                        List.of(Range.ALL))
                .toList());
    }

    /** Empty if an owner is a credential, which has no such B-tree, or if named assets or a range narrow the list. */
    private Optional<List<HoldingMerge.Stretch>> largestOfAddresses(Owners addresses, Range range) {
        boolean indexed = addresses.credentials().isEmpty()
                && tokens.assets() == null
                && range.equals(Range.upToSlot(until.slot()));
        return indexed
                ? Optional.of(stretches(
                                HoldingTree.LARGEST_OF_ADDRESS,
                                addresses.ids(snapshot).addresses(),
                                List.of(range))
                        .toList())
                : Optional.empty();
    }

    private Optional<List<AssetRow>> fewAssetsOfPolicies(Range range) {
        RowSource.Scan<AssetRow> first = AssetRow.ofPolicyIds(snapshot, tokens.narrowestIds())
                .scan(range, Direction.ASCENDING, MOST_ASSETS_OF_POLICIES + 1);
        return first.stoppedAt() == null ? Optional.of(first.rows()) : Optional.empty();
    }

    private Stream<AssetRow> assetsIn(Range range) {
        return requireNonNull(tokens.assets()).values().stream()
                .filter(row -> range.contains(row.key()) && tokens.include(row.asset()));
    }

    private static Range only(AssetRow asset) {
        return new Range(asset.key(), asset.key());
    }

    private static Stream<HoldingMerge.Stretch> stretches(HoldingTree tree, List<Long> keys, List<Range> ranges) {
        return keys.stream().flatMap(key -> ranges.stream().map(range -> new HoldingMerge.Stretch(tree, key, range)));
    }

    private Reader<HoldingRow> reader(List<HoldingMerge.Stretch> stretches, Order order) {
        return (from, backward, entries) -> {
            UnaryOperator<Direction> way = direction -> backward ? direction.reversed() : direction;
            Direction quantity =
                    order.followsChain() ? null : way.apply(order.keys().get(0).direction());
            List<HoldingMerge.Entry> found = new HoldingMerge(snapshot, until, quantity, way.apply(order.chain()))
                    .read(
                            stretches,
                            from == null ? null : HoldingPlace.of(from),
                            from != null && from.after() == backward,
                            entries);
            return new Read<>(
                    rows(found.stream()
                            .filter(HoldingMerge.Entry::held)
                            .map(HoldingMerge.Entry::place)
                            .toList()),
                    found.size() < entries
                            ? null
                            : found.get(entries - 1).place().edge(order, !backward));
        };
    }

    private List<HoldingRow> rows(List<HoldingPlace> places) {
        Map<RowKey, AssetId> assets =
                FirstAppearances.assets(snapshot, places.stream().map(HoldingPlace::asset));
        Map<RowKey, Address> addresses =
                FirstAppearances.addresses(snapshot, places.stream().map(HoldingPlace::address));
        return places.stream()
                .map(place -> new HoldingRow(
                        place.asset(),
                        place.address(),
                        requireNonNull(assets.get(place.asset())),
                        requireNonNull(addresses.get(place.address())),
                        place.quantity()))
                .filter(row -> tokens.include(row.asset()))
                .toList();
    }
}
