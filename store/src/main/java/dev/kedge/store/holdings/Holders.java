package dev.kedge.store.holdings;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the unspent outputs that hold some assets or scripts: from their index for recent blocks, and else by the transactions that moved them. */
public final class Holders {
    private static final int LATEST_MOVES = 16;

    private static final PackedIndex LISTED = new PackedIndex(
            HoldingList.TREE,
            true,
            (lane, key, rest) -> new Listed(
                    new UtxoRow(key, rest.quantity(), true, new OutputSlice(key, rest.integer(), rest.integer())),
                    HoldingList.readEnd(rest)));

    private record Listed(UtxoRow output, long until) {}

    private Holders() {}

    /** Exactly the outputs that hold one of these assets or policies. The holding tables must know the block. */
    public static RowSource<UtxoRow> listed(Snapshot snapshot, BlockRef until, Collection<Long> ids) {
        return listed(snapshot, until, List.of(OwnerId.ANYONE), ids);
    }

    /** Exactly those of these owners' outputs that hold one of these assets or policies. Each pair of an owner and an id is looked up by itself. */
    public static RowSource<UtxoRow> listedFor(
            Snapshot snapshot, BlockRef until, Owners.Ids owners, Collection<Long> ids) {
        return listed(snapshot, until, owners.all(), ids);
    }

    /** A superset of those that have one of these as their reference script. Each row says that it may have assets. */
    public static RowSource<UtxoRow> withScripts(Snapshot snapshot, BlockRef until, List<Credential> scripts) {
        return listed(
                snapshot,
                until,
                scripts.stream().map(ShortKey::ofHeld).distinct().toList());
    }

    private static RowSource<UtxoRow> listed(
            Snapshot snapshot, BlockRef until, List<OwnerId> owners, Collection<Long> ids) {
        List<byte[]> prefixes = new ArrayList<>();
        owners.forEach(owner -> ids.forEach(
                id -> prefixes.addAll(HoldingList.OUTPUTS.prefixesAt(snapshot, until, Fields.of(owner.key(), id)))));
        return countingTransactions(new Merge(snapshot, LISTED.lanes(prefixes)))
                .map(hit -> hit.get(0, Listed.class))
                .filter(listed -> listed.until > until.slot())
                .map(Listed::output);
    }

    /** A superset of those that meet the filters, as of any block. */
    public static RowSource<UtxoRow> of(Snapshot snapshot, BlockRef until, Tokens tokens) {
        if (snapshot.coverage().hasHoldingsAt(until)) {
            return listed(snapshot, until, tokens.narrowestIds());
        }
        Map<AssetId, AssetRow> assets = tokens.assets();
        return assets == null
                ? ofPolicies(snapshot, until, tokens.narrowestIds())
                : ofAssets(snapshot, until, List.copyOf(assets.values()));
    }

    /** A transaction with all its outputs is one entry, whichever way they are found. */
    private static RowSource<Hit> countingTransactions(RowSource<Hit> outputs) {
        return (range, direction, entries) -> {
            RowSource.Scan<Hit> scan = outputs.scan(range, direction, entries);
            long transactions = scan.rows().stream()
                    .map(hit -> hit.key().position())
                    .distinct()
                    .count();
            return new RowSource.Scan<>(scan.rows(), scan.stoppedAt(), entries - (int) transactions);
        };
    }

    /** Gives a superset of the policies' holders: the unspent outputs of every transaction that moved one. */
    private static RowSource<UtxoRow> ofPolicies(Snapshot snapshot, BlockRef until, Collection<Long> policyIds) {
        Unspent unspent = new Unspent(snapshot, until);
        RowSource<UtxoRow> moved = unspent.createdBy(History.of(snapshot, policyIds));
        // Among the pruned blocks no history leads to them, so any output from there may be one.
        return snapshot.coverage()
                .prunedTo()
                .filter(last -> History.hasLostAny(snapshot, policyIds))
                .map(last -> unspent.all().followedAfter(last.slot(), moved))
                .orElse(moved);
    }

    /**
     * This is a superset too. When the latest moves account for the whole supply, as they do for a token that one contract
     * passes on for ever, its older moves are not read.
     */
    private static RowSource<UtxoRow> ofAssets(Snapshot snapshot, BlockRef until, List<AssetRow> assets) {
        Long[] ids = assets.stream().map(AssetRow::id).toArray(Long[]::new);
        RowSource<UtxoRow> source = ofPolicies(snapshot, until, List.of(ids));
        if (!snapshot.coverage().hasWholePast()
                || !assets.stream()
                        .map(AssetRow::asset)
                        .allMatch(snapshot.coverage().keys()::covers)) {
            return source;
        }
        RowSource.Scan<UtxoRow> latest = source.scan(
                Range.upToSlot(until.slot()),
                Direction.DESCENDING,
                LATEST_MOVES * Math.max(1, Math.min(ids.length, 64)));
        RowKey oldestRead = latest.stoppedAt();
        if (oldestRead == null) {
            return source;
        }
        Set<AssetId> wanted = assets.stream().map(AssetRow::asset).collect(Collectors.toSet());
        List<BigInteger> quantities = new ArrayList<>();
        UtxoRow.outputs(
                        snapshot,
                        latest.rows().stream().filter(UtxoRow::hasAssets).toList())
                .forEachRemaining(output -> output.assets().forEach((asset, quantity) -> {
                    if (wanted.contains(asset)) {
                        quantities.add(quantity);
                    }
                }));
        BigInteger held = quantities.stream().reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger supply = MintTally.asOf(snapshot, assets, until).values().stream()
                .map(MintTally::supply)
                .reduce(BigInteger.ZERO, BigInteger::add);
        return held.equals(supply)
                ? (range, direction, entries) -> source.scan(range.notBefore(oldestRead), direction, entries)
                : source;
    }
}
