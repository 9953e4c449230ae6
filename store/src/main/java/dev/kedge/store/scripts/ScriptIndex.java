package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.SCRIPT;

import dev.kedge.cardano.address.Credential;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The hash of each script, at the first transaction that spells it out. It gives the list of all scripts its order. */
public final class ScriptIndex extends ChainIndex<IndexBatch> {
    private static final String STORED =
            "SELECT n FROM unnest(?::bytea[]) WITH ORDINALITY wanted(hash, n) JOIN script USING (hash)";

    public ScriptIndex() {
        super(IndexTable.byPosition(SCRIPT).outlastingPruning());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Map<Credential, Long> firstPositions = new LinkedHashMap<>();
        for (ResolvedTx resolved : batch.transactions()) {
            if (!resolved.bystander()) {
                resolved.decoded().scripts().forEach(hash -> firstPositions.putIfAbsent(hash, resolved.position()));
            }
        }
        List<Credential> hashes = List.copyOf(firstPositions.keySet());
        Sql.of(STORED, Sql.bytes(hashes))
                .lookUp(batch.connection(), hashes, row -> true)
                .keySet()
                .forEach(firstPositions::remove);
        return () -> {
            CopyRows rows = new CopyRows(SCRIPT);
            firstPositions.forEach(
                    (hash, position) -> rows.row().bigint(position).bytes(hash));
            return List.of(rows);
        };
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(
                Invariant.of("Each script is first seen once", range -> Invariant.repeats(range, "script", "hash")));
    }
}
