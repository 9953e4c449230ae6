package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Lists;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads holdings in the order of their oldest or newest unspent outputs, without reading any output. */
public final class HoldingOrders {
    /** How much a holder has, or how much is held of an asset. Its row's key is the output by which it is ordered. */
    public record Held<T>(T subject, BigInteger quantity) {}

    /** @param firstSeen where the holder or the asset was */
    private record Entry(RowKey output, RowKey firstSeen, BigInteger quantity, boolean held) {}

    private HoldingOrders() {}

    /** An asset's holders by their oldest outputs, in both directions. Empty where the lists cannot tell as of this block. */
    public static Optional<RowSource<Keyed<Held<Address>>>> holdersOf(
            Snapshot snapshot, BlockRef until, AssetRow asset) {
        List<byte[]> holders =
                HoldingList.HOLDERS.prefixesAt(snapshot, until, Fields.of().place(asset.key()));
        return snapshot.coverage().hasHoldingsAt(until)
                ? Optional.of(read(snapshot, until, holders, holders, FirstAppearances::addresses))
                : Optional.empty();
    }

    /**
     * An account's assets, ascending by their oldest output and descending by their newest. A read has all the assets of each output that
     * it reaches, in no order. Empty where the lists cannot tell what the caller may see as of this block.
     */
    public static Optional<RowSource<Keyed<Held<AssetId>>>> assetsOf(
            Snapshot snapshot, BlockRef until, Owners account) {
        if (OutputSum.judgesEachOutput(snapshot, account)
                || !snapshot.coverage().hasHoldingsAt(until)) {
            return Optional.empty();
        }
        return account.ids(snapshot).stakes().stream()
                .findFirst()
                .map(id -> Fields.of(new OwnerId(id, OwnerId.Role.STAKE).key()))
                .map(key -> read(
                                snapshot,
                                until,
                                withOnlyOutputs(HoldingList.BY_OLDEST, snapshot, until, key),
                                withOnlyOutputs(HoldingList.BY_NEWEST, snapshot, until, key),
                                FirstAppearances::assets)
                        .filter(row -> snapshot.scope().shows(row.value().subject())));
    }

    private static List<byte[]> withOnlyOutputs(HoldingList byEnd, Snapshot snapshot, BlockRef until, Fields key) {
        return Stream.of(byEnd, HoldingList.BY_ONLY)
                .flatMap(list -> list.prefixesAt(snapshot, until, key).stream())
                .toList();
    }

    private static <T> RowSource<Keyed<Held<T>>> read(
            Snapshot snapshot,
            BlockRef until,
            List<byte[]> ascending,
            List<byte[]> descending,
            BiFunction<Snapshot, Stream<RowKey>, Map<RowKey, T>> subjectsAt) {
        return (range, direction, entries) -> {
            List<byte[]> prefixes = direction == Direction.ASCENDING ? ascending : descending;
            List<List<byte[]>> first = snapshot.leaves()
                    .first(HoldingList.TREE, stretches(prefixes, range), direction, entries)
                    .get();
            RowKey last = Lists.eachWith(prefixes, first, (prefix, entry) -> entry(prefix, entry, until)).stream()
                    .flatMap(List::stream)
                    .map(Entry::output)
                    .sorted(direction.of(Comparator.<RowKey>naturalOrder()))
                    .skip(entries - 1L)
                    .findFirst()
                    .orElse(null);

            // It reads that far again, mostly from the same leaves, to have all the entries of the last output.
            List<Entry> found = new ArrayList<>();
            snapshot.leaves()
                    .forEach(
                            HoldingList.TREE,
                            stretches(prefixes, last == null ? range : range.upTo(last, direction)),
                            (entry, lane) -> found.add(entry(prefixes.get(lane), entry, until)));
            found.removeIf(entry -> !entry.held);
            found.sort(direction.of(Comparator.comparing(Entry::output)));

            Map<RowKey, T> subjects = subjectsAt.apply(snapshot, found.stream().map(Entry::firstSeen));
            return new RowSource.Scan<>(
                    found.stream()
                            .map(entry -> new Keyed<>(
                                    entry.output,
                                    new Held<T>(requireNonNull(subjects.get(entry.firstSeen)), entry.quantity)))
                            .toList(),
                    last);
        };
    }

    private static List<Stretch> stretches(List<byte[]> prefixes, Range range) {
        return prefixes.stream().map(prefix -> Stretch.ofPlaces(prefix, range)).toList();
    }

    private static Entry entry(byte[] prefix, byte[] entry, BlockRef until) {
        FieldReader in = new FieldReader(entry, prefix.length);
        return new Entry(in.place(), in.place(), in.quantity(), HoldingList.readIsAliveAt(in, until.slot()));
    }
}
