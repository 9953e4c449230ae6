package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jooq.impl.DSL;

/** One asset's effective mint or burn in one transaction. */
public record MintRow(RowKey key, AssetId asset, BigInteger quantity) implements Row {
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("mint", "rank", "asset, quantity");
    private static final OrderedIndex BY_ASSET = IN_ORDER.by("asset_id");
    private static final OrderedIndex BY_POLICY = IN_ORDER.by("policy_id");

    /** The mints and burns under these policies, or under every policy if the list is empty. */
    public static RowSource<MintRow> ofPolicies(Snapshot snapshot, List<PolicyId> policies) {
        return of(
                snapshot,
                policies.isEmpty()
                        ? List.of(IN_ORDER.lane())
                        : BY_POLICY.lanes(snapshot.ids(policies).values()));
    }

    public static RowSource<MintRow> ofAssets(Snapshot snapshot, List<AssetRow> assets) {
        return of(snapshot, BY_ASSET.lanes(assets.stream().map(AssetRow::id).toList()));
    }

    /** The slot of the last mint or burn of any of these assets; that of genesis if there is none. */
    public static long lastSlot(Snapshot snapshot, List<AssetRow> assets, BlockRef until) {
        Sql query = Sql.of(
                "SELECT coalesce(slot_of(max((SELECT max(position) FROM mint WHERE asset_id = id AND position <= ?))), -1) FROM unnest(?::bigint[]) id",
                Position.lastOf(until.slot()),
                Sql.array(assets, AssetRow::id));
        return snapshot.fetch(query, row -> row.getLong(1)).get(0);
    }

    /** The position of the asset's latest positive mint that has a CIP-25 entry for it. */
    public static Optional<Long> lastDescribing(Snapshot snapshot, long assetId, BlockRef until) {
        return snapshot.sql()
                .select(MINT.POSITION)
                .from(MINT)
                .where(
                        MINT.ASSET_ID.eq(assetId),
                        DSL.condition(MINT.DESCRIBED),
                        MINT.POSITION.le(Position.lastOf(until.slot())))
                .orderBy(MINT.POSITION.desc())
                .limit(DSL.inline(1))
                .fetchOptional(MINT.POSITION);
    }

    /** The position of the asset's latest positive mint that has metadata under the label of CIP-25, whatever that says. */
    public static Optional<Long> lastLabelled(Snapshot snapshot, long assetId, BlockRef until) {
        return Optional.ofNullable(MintTally.lastLabelled(snapshot, new Long[] {assetId}, Position.lastOf(until.slot()))
                .get(assetId));
    }

    /** How often the asset was minted or burnt. */
    public static int count(Snapshot snapshot, long assetId, BlockRef until) {
        return Math.toIntExact(
                requireNonNull(MintTally.counts(snapshot, new Long[] {assetId}, Position.lastOf(until.slot()))
                        .get(assetId)));
    }

    private static RowSource<MintRow> of(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes)
                .map(hit -> new MintRow(
                        hit.key(),
                        new AssetId(hit.get(0, byte[].class)),
                        hit.get(1, BigDecimal.class).toBigIntegerExact()));
    }
}
