package dev.kedge.store.mints;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.keys.AssetEntries;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an asset's mints and burns come to with one of them. Each is stored so, and the last up to a block answers as of that block.
 *
 * @param mint the last of them
 * @param lastLabelled the position of the latest positive mint whose transaction has metadata under {@link #LABEL}, whatever that says
 * @param lastDescribing that of the latest positive mint whose transaction has a CIP-25 entry for the asset
 */
public record MintTally(
        MintRow mint,
        BigInteger supply,
        long count,
        @Nullable Long lastLabelled,
        @Nullable Long lastDescribing) {
    /** The metadata label of CIP-25. */
    public static final BigInteger LABEL = BigInteger.valueOf(721);

    /** An entry is the asset, the mint's place and then the rest. */
    static final Tree TREE = Tree.of("mint_tally");

    /** The tallies of these assets as of a position. One that has not been minted by then is left out. */
    public static Map<AssetId, MintTally> asOf(Leaves leaves, Collection<AssetId> assets, long position) {
        return asOfLater(leaves, assets, position).get();
    }

    /** Its first statement can travel with others. */
    public static Supplier<Map<AssetId, MintTally>> asOfLater(
            Leaves leaves, Collection<AssetId> assets, long position) {
        List<Stretch> each =
                assets.stream().distinct().map(asset -> upTo(position, asset)).toList();
        Supplier<List<List<byte[]>>> last = leaves.first(TREE, each, Direction.DESCENDING, 1);
        return () -> last.get().stream()
                .flatMap(List::stream)
                .map(MintTally::of)
                .collect(Collectors.toMap(tally -> tally.mint.asset(), tally -> tally));
    }

    public static Map<AssetId, MintTally> asOf(Snapshot snapshot, List<AssetRow> assets, BlockRef until) {
        return asOf(snapshot.leaves(), assets.stream().map(AssetRow::asset).toList(), Position.lastOf(until.slot()));
    }

    public static Optional<MintTally> asOf(Snapshot snapshot, AssetRow asset, BlockRef until) {
        return asOf(snapshot, List.of(asset), until).values().stream().findFirst();
    }

    /** Looks up an asset's tally with the request's next round trip, which may be the one that finds the asset. */
    public static void expect(Snapshot snapshot, AssetId asset, BlockRef until) {
        snapshot.leaves().expect(TREE, List.of(upTo(Position.lastOf(until.slot()), asset)), Direction.DESCENDING, 1);
    }

    private static Stretch upTo(long position, AssetId asset) {
        return Stretch.ofPositions(prefixOf(asset), Range.ALL.from().position(), position);
    }

    static byte[] prefixOf(AssetId asset) {
        return AssetEntries.nameOf(asset).done();
    }

    static byte[] keyOf(MintRow mint) {
        return AssetEntries.nameOf(mint.asset()).place(mint.key()).done();
    }

    /**
     * @param before null for the asset's first mint
     * @param tx null if it has been pruned, which one with the label never is
     */
    static MintTally after(@Nullable MintTally before, MintRow mint, @Nullable DecodedTx tx) {
        MintTally last = before != null ? before : new MintTally(mint, BigInteger.ZERO, 0, null, null);
        Long here = mint.key().position();
        boolean positive = mint.quantity().signum() > 0;
        return new MintTally(
                mint,
                last.supply.add(mint.quantity()),
                last.count + 1,
                positive && tx != null && tx.tx().metadata().byLabel().containsKey(LABEL) ? here : last.lastLabelled,
                positive && tx != null && tx.described().contains(mint.asset()) ? here : last.lastDescribing);
    }

    static MintTally of(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        AssetId asset = AssetId.of(new PolicyId(in.bytes()), in.bytes());
        MintRow mint = new MintRow(in.place(), asset, in.quantity());
        return new MintTally(mint, in.quantity(), in.number(), readEarlier(in, mint), readEarlier(in, mint));
    }

    byte[] entry() {
        Fields entry =
                Fields.after(keyOf(mint)).number(mint.quantity()).number(supply).number(count);
        return addEarlier(addEarlier(entry, lastLabelled), lastDescribing).done();
    }

    /** A position is stored as one more than its distance from the mint's, which is short for the mint's own. None is 0. */
    private Fields addEarlier(Fields entry, @Nullable Long position) {
        return entry.number(position == null ? 0 : 1 + mint.key().position() - position);
    }

    private static @Nullable Long readEarlier(FieldReader in, MintRow mint) {
        long distance = in.number();
        return distance == 0 ? null : 1 + mint.key().position() - distance;
    }
}
