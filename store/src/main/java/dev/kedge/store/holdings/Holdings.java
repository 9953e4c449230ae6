package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.read.Snapshot;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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

    /** Gives rows in order to have them sorted. A read ends only between assets, and unless {@link #largestInRange} serves them it gives all. */
    public RowSource<HoldingRow> whole() {
        if (hasLargestOfAddresses()) {
            return this::wholeAssets;
        }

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
                .map(sections -> reader(sections, order));
    }

    /** The order of some addresses' holdings by quantity, for a range that may drop most of them. */
    public Optional<SortedSource<HoldingRow>> largestInRange() {
        if (!hasLargestOfAddresses()) {
            return Optional.empty();
        }
        return Optional.of((range, order) -> (from, backward, entries) -> {
            Read<HoldingRow> read = reader(largestOfAddresses(), order).read(from, backward, entries);
            return new Read<>(
                    read.rows().stream()
                            .filter(row -> range.contains(row.key()))
                            .toList(),
                    read.stoppedAt());
        });
    }

    private RowSource.Scan<HoldingRow> wholeAssets(Range range, Direction direction, int entries) {
        Order order = new Order(List.of(), direction);
        Read<HoldingRow> first = reader(inChainOrder(range), order).read(null, false, entries);
        Edge last = first.stoppedAt();
        if (last == null) {
            return new RowSource.Scan<>(first.rows(), null);
        }
        Read<HoldingRow> rest = reader(inChainOrder(new Range(last.key(), last.key())), order)
                .read(last, false, requireNonNull(owners).keys().size());
        return new RowSource.Scan<>(
                Stream.concat(first.rows().stream(), rest.rows().stream()).toList(), last.key());
    }

    private List<HoldingRow> allStored(Range range) {
        Read<HoldingRow> all = reader(inChainOrder(range), Order.CHAIN).read(null, false, Order.MAX_SORTED + 1);
        if (all.stoppedAt() != null) {
            throw Order.tooLargeToSort("quantity");
        }
        return all.rows();
    }

    private List<HoldingMerge.Section> inChainOrder(Range range) {
        if (range.isEmpty()) {
            return List.of();
        }
        if (owners == null) {
            return tokens.assets() == null
                    ? sections(HoldingList.OF_POLICY, tokens.narrowestIds(), List.of(range))
                    : assetsIn(range)
                            .map(asset -> new HoldingMerge.Section(
                                    HoldingList.OF_POLICY, Fields.of(asset.policyId()), only(asset)))
                            .toList();
        }

        boolean byPair = tokens.assets() != null
                && tokens.assets().size() * owners.keys().size() <= MOST_PAIRS;
        List<Range> ranges = byPair ? assetsIn(range).map(Holdings::only).toList() : List.of(range);
        List<HoldingMerge.Section> sections = new ArrayList<>(sections(HoldingList.OF_OWNER, keysOf(owners), ranges));
        for (long address : owners.ids(snapshot).addresses()) {
            ranges.forEach(assets -> sections.add(HoldingMerge.Section.ofSingleUnits(address, assets)));
        }
        return sections;
    }

    private Optional<List<HoldingMerge.Section>> byQuantity(Range range) {
        if (owners != null) {
            return hasLargestOfAddresses() && range.equals(Range.upToSlot(until.slot()))
                    ? Optional.of(largestOfAddresses())
                    : Optional.empty();
        }
        Optional<List<AssetRow>> assets = tokens.assets() == null
                ? fewAssetsOfPolicies(range)
                : Optional.of(assetsIn(range).toList());
        return assets.map(rows -> rows.stream()
                .map(asset -> new HoldingMerge.Section(
                        HoldingList.LARGEST_OF_ASSET, Fields.of().place(asset.key()), only(asset)))
                .toList());
    }

    /** A credential has no such list, and named assets are fewer than its entries. */
    private boolean hasLargestOfAddresses() {
        return owners != null
                && owners.credentials().isEmpty()
                && tokens.assets() == null
                && snapshot.coverage().hasHoldingsAt(until);
    }

    private List<HoldingMerge.Section> largestOfAddresses() {
        return sections(HoldingList.LARGEST_OF_ADDRESS, keysOf(requireNonNull(owners)), List.of(Range.ALL));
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

    private List<Long> keysOf(Owners some) {
        return some.ids(snapshot).all().stream().map(OwnerId::key).toList();
    }

    private static List<HoldingMerge.Section> sections(HoldingList list, List<Long> keys, List<Range> ranges) {
        return keys.stream()
                .flatMap(key -> ranges.stream().map(range -> new HoldingMerge.Section(list, Fields.of(key), range)))
                .toList();
    }

    private Reader<HoldingRow> reader(List<HoldingMerge.Section> sections, Order order) {
        return (from, backward, entries) -> {
            UnaryOperator<Direction> way = direction -> backward ? direction.reversed() : direction;
            Direction quantity =
                    order.followsChain() ? null : way.apply(order.keys().get(0).direction());
            List<HoldingMerge.Entry> found = new HoldingMerge(snapshot, until, quantity, way.apply(order.chain()))
                    .read(
                            sections,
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
        Supplier<Map<RowKey, Address>> asked =
                FirstAppearances.addressesLater(snapshot, places.stream().map(HoldingPlace::address));
        Map<RowKey, AssetId> assets =
                FirstAppearances.assets(snapshot, places.stream().map(HoldingPlace::asset));
        Map<RowKey, Address> addresses = asked.get();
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
