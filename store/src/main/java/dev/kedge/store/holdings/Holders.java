package dev.kedge.store.holdings;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.Supplies;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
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

    private static final OrderedIndex LISTED = OrderedIndex.of(
            "holding_output",
            "index",
            "lovelace, true, cbor_start, cbor_length, coalesce(until, " + Long.MAX_VALUE + ")");
    private static final OrderedIndex BY_KEY = LISTED.by("key_id").by("node");

    private Holders() {}

    /** Exactly the outputs that hold one of these assets or policies. The holding tables must know the block. */
    public static RowSource<UtxoRow> listed(Snapshot snapshot, BlockRef until, Collection<Long> ids) {
        return alive(snapshot, until, lanes(snapshot, until, BY_KEY, ids));
    }

    /** Exactly those of these owners' outputs that hold one of these assets or policies. Each pair of an owner and an id is looked up by itself. */
    public static RowSource<UtxoRow> listedFor(
            Snapshot snapshot, BlockRef until, Owners.Ids owners, Collection<Long> ids) {
        List<Lane> lanes = new ArrayList<>();
        for (long id : ids) {
            OrderedIndex held = LISTED.where("key_id + 0 = ?", id);
            lanes.addAll(lanes(snapshot, until, held.by("address_id").by("node"), owners.addresses()));
            lanes.addAll(lanes(snapshot, until, held.by("payment_id").by("node"), owners.payments()));
            lanes.addAll(lanes(snapshot, until, held.by("stake_id").by("node"), owners.stakes()));
        }
        return alive(snapshot, until, lanes);
    }

    /** A superset of those that have one of these as their reference script. Each row says that it may have assets. */
    public static RowSource<UtxoRow> withScripts(Snapshot snapshot, BlockRef until, List<Credential> scripts) {
        return listed(
                snapshot,
                until,
                scripts.stream().map(ShortKey::ofHeld).distinct().toList());
    }

    private static List<Lane> lanes(
            Snapshot snapshot, BlockRef until, OrderedIndex byKeyAndNode, Collection<Long> keys) {
        return Lifetime.nodesAt(until.slot(), snapshot.tip().slot()).stream()
                .flatMap(node -> keys.stream().map(key -> byKeyAndNode.lane(key, node, Range.ALL)))
                .toList();
    }

    private static RowSource<UtxoRow> alive(Snapshot snapshot, BlockRef until, List<Lane> lanes) {
        return countingTransactions(new Merge(snapshot, lanes))
                .filter(hit -> hit.get(4, Long.class) > until.slot())
                .map(UtxoRow::of);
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
        return new Unspent(snapshot, until).createdBy(History.of(snapshot, policyIds));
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
        BigInteger supply = Supplies.asOf(snapshot, ids, Position.lastOf(until.slot())).values().stream()
                .reduce(BigInteger.ZERO, BigInteger::add);
        return held.equals(supply)
                ? (range, direction, entries) -> source.scan(range.notBefore(oldestRead), direction, entries)
                : source;
    }
}
