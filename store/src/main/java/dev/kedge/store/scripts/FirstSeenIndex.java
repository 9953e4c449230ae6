package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.DATUM;
import static dev.kedge.store.jooq.Tables.REDEEMER_DATUM;
import static dev.kedge.store.jooq.Tables.SCRIPT;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jooq.Table;

/** A table of hashes, each at the first transaction that spells out what it is the hash of. That stays in the transaction's bytes. */
public final class FirstSeenIndex extends ChainIndex<IndexBatch> {
    public static final FirstSeenIndex DATUMS = new FirstSeenIndex(DATUM, DecodedTx::datums);
    public static final FirstSeenIndex REDEEMER_DATUMS = new FirstSeenIndex(REDEEMER_DATUM, DecodedTx::redeemerDatums);
    public static final FirstSeenIndex SCRIPTS = new FirstSeenIndex(SCRIPT, DecodedTx::scripts);

    private final Table<?> table;
    private final Function<DecodedTx, List<? extends Bytes>> spelledOut;

    private FirstSeenIndex(Table<?> table, Function<DecodedTx, List<? extends Bytes>> spelledOut) {
        super(IndexTable.byPosition(table));
        this.table = table;
        this.spelledOut = spelledOut;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Map<Bytes, Long> firstPositions = new LinkedHashMap<>();
        for (ResolvedTx resolved : batch.transactions()) {
            if (!resolved.bystander()) {
                spelledOut
                        .apply(resolved.decoded())
                        .forEach(hash -> firstPositions.putIfAbsent(hash, resolved.position()));
            }
        }
        List<Bytes> hashes = List.copyOf(firstPositions.keySet());
        String stored = "SELECT n FROM unnest(?::bytea[]) WITH ORDINALITY wanted(hash, n) JOIN " + table.getName()
                + " USING (hash)";
        Sql.of(stored, Sql.bytes(hashes))
                .lookUp(batch.connection(), hashes, row -> true)
                .keySet()
                .forEach(firstPositions::remove);
        return () -> {
            CopyRows rows = new CopyRows(table);
            firstPositions.forEach(
                    (hash, position) -> rows.row().bigint(position).bytes(hash));
            return List.of(rows);
        };
    }

    @Override
    protected List<Invariant> moreInvariants() {
        String name = table.getName();
        return List.of(Invariant.of(
                "Each " + name.replace('_', ' ') + " is first seen once",
                range -> Invariant.repeats(range, name, "hash")));
    }
}
