package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.MINT;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.indexer.decode.DecodedBlock;
import dev.kedge.indexer.decode.DecodedTx;
import dev.kedge.schema.Sessions;
import dev.kedge.schema.Supplies;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A batch's mints, each with the asset's supply after it. */
final class MintRows {
    private final KeyIds ids;
    private final Map<Long, BigInteger> supplies = new HashMap<>();
    private final CopyRows rows = new CopyRows(MINT);

    MintRows(Connection connection, KeyIds ids, List<DecodedBlock> blocks) {
        this.ids = ids;
        Long[] known = blocks.stream()
                .flatMap(block -> block.transactions().stream())
                .flatMap(decoded -> decoded.tx().mints().keySet().stream())
                .map(ids::find)
                .filter(id -> id != KeyIds.NONE)
                .distinct()
                .toArray(Long[]::new);
        if (known.length > 0) {
            Supplies.asOf(Sessions.sql(connection), known, Long.MAX_VALUE).forEach(supplies::put);
        }
    }

    void add(long position, DecodedTx decoded) {
        int rank = 0;
        for (Map.Entry<AssetId, BigInteger> mint : decoded.tx().mints().entrySet()) {
            AssetId asset = mint.getKey();
            BigInteger quantity = mint.getValue();
            long id = ids.find(asset);
            rows.row()
                    .bigint(position)
                    .bigint(id)
                    .bigint(ids.find(asset.policy()))
                    .integer(rank++)
                    .bool(quantity.signum() > 0 && decoded.described().contains(asset))
                    .bytes(asset)
                    .numeric(quantity)
                    .numeric(supplies.merge(id, quantity, BigInteger::add));
        }
    }

    CopyRows table() {
        return rows;
    }
}
