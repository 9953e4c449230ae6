package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.impl.DSL;

/** Mints and burns that took effect, each with the asset's supply after it. */
public final class MintIndex implements ChainIndex {
    @Override
    public String name() {
        return "mints";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] known = batch.knownIds(placed -> placed.tx().mints().keySet().stream());
        Map<Long, BigInteger> supplies =
                new HashMap<>(known.length == 0 ? Map.of() : Supplies.asOf(batch.sql(), known, Long.MAX_VALUE));
        return () -> {
            CopyRows rows = new CopyRows(MINT);
            for (PlacedTx placed : batch.transactions()) {
                int rank = 0;
                for (AssetId asset : placed.tx().mints().keySet()) {
                    BigInteger quantity = requireNonNull(placed.tx().mints().get(asset));
                    long id = batch.ids().find(asset);
                    rows.row()
                            .bigint(placed.position())
                            .bigint(id)
                            .bigint(batch.ids().find(asset.policy()))
                            .integer(rank++)
                            .bool(isDescribed(placed, asset))
                            .bytes(asset)
                            .numeric(quantity)
                            .numeric(supplies.merge(id, quantity, BigInteger::add));
                }
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "mint"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.hasItsTransaction("mint"),
                new Invariant(
                        "Each supply is the sum of the mints before it", range -> """
                        SELECT position FROM %s later WHERE supply <> quantity + coalesce((
                            SELECT supply FROM mint WHERE asset_id = later.asset_id AND position < later.position
                            ORDER BY position DESC, rank DESC LIMIT 1), 0)""".formatted(range.rows("mint"))));
    }

    /** Version 1 missed the CIP-25 entries that spell an asset's name in hex. */
    @Override
    public void backfill(IndexBatch stored) {
        List<Long> positions = new ArrayList<>();
        List<Integer> ranks = new ArrayList<>();
        List<Boolean> described = new ArrayList<>();
        for (PlacedTx placed : stored.transactions()) {
            int rank = 0;
            for (AssetId asset : placed.tx().mints().keySet()) {
                positions.add(placed.position());
                ranks.add(rank++);
                described.add(isDescribed(placed, asset));
            }
        }
        stored.sql()
                .execute(
                        """
                UPDATE mint SET described = entry.described FROM unnest({0}, {1}, {2}) entry(position, rank, described)
                WHERE (mint.position, mint.rank) = (entry.position, entry.rank) AND mint.described <> entry.described""",
                        DSL.val(positions.toArray(Long[]::new)),
                        DSL.val(ranks.toArray(Integer[]::new)),
                        DSL.val(described.toArray(Boolean[]::new)));
    }

    private static boolean isDescribed(PlacedTx placed, AssetId asset) {
        return placed.decoded().described().contains(asset)
                && requireNonNull(placed.tx().mints().get(asset)).signum() > 0;
    }
}
