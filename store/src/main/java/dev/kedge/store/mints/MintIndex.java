package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Mints and burns that took effect, each with the asset's supply after it. */
public final class MintIndex extends ChainIndex<IndexBatch> {

    public MintIndex() {
        super(IndexTable.byPosition(MINT));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] known = batch.storedIds(resolved -> resolved.tx().mints().keySet().stream());
        Map<Long, BigInteger> supplies =
                new HashMap<>(known.length == 0 ? Map.of() : Supplies.asOf(batch::connection, known, Long.MAX_VALUE));
        return () -> {
            CopyRows rows = new CopyRows(MINT);
            for (ResolvedTx resolved : batch.transactions()) {
                int rank = 0;
                for (AssetId asset : resolved.tx().mints().keySet()) {
                    BigInteger quantity = requireNonNull(resolved.tx().mints().get(asset));
                    long id = batch.ids().find(asset);
                    rows.row()
                            .bigint(resolved.position())
                            .bigint(id)
                            .bigint(batch.ids().find(asset.policy()))
                            .integer(rank++)
                            .bool(quantity.signum() > 0
                                    && resolved.decoded().described().contains(asset))
                            .bytes(asset)
                            .numeric(quantity)
                            .numeric(supplies.merge(id, quantity, BigInteger::add));
                }
            }
            return List.of(rows);
        };
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(
                "Each supply is the sum of the mints before it", range -> """
                        SELECT position FROM %s later WHERE supply <> quantity + coalesce((
                            SELECT supply FROM mint WHERE asset_id = later.asset_id AND position < later.position
                            ORDER BY position DESC, rank DESC LIMIT 1), 0)""".formatted(range.rows("mint"))));
    }
}
