package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.SortedEntries;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Lists;
import dev.kedge.store.read.OrderedMerge;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges sections of the lists into one order, each address and asset once.
 *
 * @param quantity null for chain order
 */
record HoldingMerge(
        Snapshot snapshot, BlockRef until, @Nullable Direction quantity, Direction chain)
        implements OrderedMerge<HoldingMerge.Lane, HoldingMerge.Entry> {
    /** The entries of one key whose assets were first seen in a range. A section of {@link HoldingList#LARGEST_OF_ASSET} has that asset as its range. */
    record Section(HoldingList list, Fields key, Range assets) {
        /** What {@link HoldingList#OF_OWNER} leaves out of an address's holdings. It is for chain order. */
        static Section ofSingleUnits(long addressId, Range assets) {
            return new Section(
                    HoldingList.LARGEST_OF_ADDRESS,
                    Fields.of(new OwnerId(addressId, OwnerId.Role.ADDRESS).key(), -1),
                    assets);
        }
    }

    /** @param held false for an entry that was not so at the block */
    record Entry(HoldingPlace place, boolean held) {}

    /** @param at null at the end that the order leads away from */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Lane(Section section, byte[] prefix, @Nullable HoldingPlace at, boolean including) {}

    /** The first entries after a place, or from it on; fewer only if there are no more. */
    List<Entry> read(List<Section> sections, @Nullable HoldingPlace from, boolean including, int entries) {
        return first(
                sections.stream()
                        .flatMap(section -> section.list.prefixesAt(snapshot, until, section.key).stream()
                                .map(prefix -> new Lane(section, prefix, from, including)))
                        .toList(),
                entries);
    }

    @Override
    public Comparator<Entry> order() {
        return Comparator.comparing(Entry::place, HoldingPlace.order(quantity, chain));
    }

    @Override
    public Object treeOf(Lane lane) {
        return HoldingList.TREE;
    }

    @Override
    public Supplier<List<List<Entry>>> read(List<Lane> lanes, int share) {
        Leaves leaves = snapshot.leaves();
        Supplier<List<List<byte[]>>> found = quantity == null
                ? leaves.first(
                        HoldingList.TREE, lanes.stream().map(this::inChainOrder).toList(), chain, share)
                : new SortedEntries(leaves, HoldingList.TREE, quantity.reversed(), chain)
                        .next(lanes.stream().map(this::byQuantity).toList(), share);
        return () -> Lists.eachWith(lanes, found.get(), this::entry);
    }

    @Override
    public Lane past(Lane lane, Entry entry, @Nullable Entry last) {
        return new Lane(lane.section, lane.prefix, entry.place, false);
    }

    /** In chain order two versions of a row are one entry, and the one that was held gives its quantity. */
    @Override
    public Entry either(Entry one, Entry other) {
        return other.held ? other : one;
    }

    private Stretch inChainOrder(Lane lane) {
        Stretch all = Stretch.ofPlaces(lane.prefix, lane.section.assets);
        if (lane.at == null) {
            return all;
        }
        byte[] at = Fields.after(lane.prefix)
                .place(lane.at.asset())
                .place(lane.at.address())
                .done();
        return lane.including ? all.startingAt(at, chain) : all.past(at, chain);
    }

    private SortedEntries.Start byQuantity(Lane lane) {
        HoldingPlace at = lane.at;
        if (at == null) {
            return new SortedEntries.Start(lane.prefix, null, new byte[0], true);
        }
        byte[] value = Fields.of().number(at.quantity().negate()).done();
        if (lane.section.list == HoldingList.LARGEST_OF_ADDRESS) {
            byte[] pair = Fields.of().place(at.asset()).place(at.address()).done();
            return new SortedEntries.Start(lane.prefix, value, pair, lane.including);
        }
        // Those of another asset that have the same quantity are all still to come, or all behind.
        int ahead = chain.of(Comparator.<RowKey>naturalOrder()).compare(lane.section.assets.from(), at.asset());
        return ahead == 0
                ? new SortedEntries.Start(
                        lane.prefix, value, Fields.of().place(at.address()).done(), lane.including)
                : new SortedEntries.Start(lane.prefix, value, new byte[0], ahead > 0);
    }

    private Entry entry(Lane lane, byte[] entry) {
        FieldReader in = new FieldReader(entry, lane.prefix.length);
        BigInteger inKey = lane.section.list == HoldingList.LARGEST_OF_ADDRESS ? BigInteger.ONE : null;
        BigInteger sortedBy = quantity == null ? inKey : in.quantity().negate();
        RowKey asset = lane.section.list == HoldingList.LARGEST_OF_ASSET ? lane.section.assets.from() : in.place();
        RowKey address = in.place();
        return new Entry(
                new HoldingPlace(sortedBy == null ? in.quantity() : sortedBy, asset, address),
                HoldingList.readIsAliveAt(in, until.slot()));
    }
}
