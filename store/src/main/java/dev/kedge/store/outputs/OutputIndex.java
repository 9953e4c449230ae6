package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.StoredOutput;
import java.sql.SQLException;
import java.util.List;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;

/** Outputs, unspent and spent. It also resolves each transaction's inputs, for the indexes after it. */
public final class OutputIndex implements ChainIndex {
    @Override
    public String name() {
        return "outputs";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        BatchOutputs outputs = new BatchOutputs(batch);
        return () -> {
            for (PlacedTx placed : batch.transactions()) {
                Transaction tx = placed.tx();
                // Before the spending, because one output can be both an input and the collateral.
                resolve(tx.unusedInputs(), Relation.UNUSED_INPUT, placed, outputs, batch);
                resolve(tx.references(), Relation.REFERENCE_INPUT, placed, outputs, batch);
                resolve(tx.consumes(), Relation.INPUT, placed, outputs, batch);
                tx.produces().stream()
                        .filter(batch.keys()::matches)
                        .forEach(output ->
                                outputs.create(tx.hash(), StoredOutput.of(placed.position(), output, batch.ids())));
            }
            return outputs.tables();
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "utxo"), """
                WITH unspent AS (DELETE FROM spent_output WHERE %1$s RETURNING *)
                INSERT INTO utxo (%2$s, tx_hash)
                SELECT %2$s, (SELECT hash FROM tx WHERE tx.position = unspent.position) FROM unspent WHERE position <= %3$d""".formatted(
                        DSL.using(SQLDialect.POSTGRES).renderInlined(Spenders.laterThan(slot)),
                        StoredOutput.COLUMNS,
                        Position.lastOf(slot)));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.hasItsTransaction("utxo"),
                Invariant.hasItsTransaction(SlotRange::spent),
                new Invariant("Each output is stored once, and spent by a later transaction", range ->
                        """
                        SELECT position FROM %s output GROUP BY position, index HAVING count(*) > 1
                        UNION ALL SELECT position FROM %s spent
                        WHERE spent_position <= position OR NOT EXISTS (SELECT FROM tx WHERE tx.position = spent_position OFFSET 0)
                           OR level <> length(ltrim(((position >> 20) + 1 # (spent_position >> 20) + 1)::bit(64)::text, '0'))""".formatted(range.created(), range.spent())));
    }

    private static void resolve(
            List<OutputRef> refs, Relation relation, PlacedTx placed, BatchOutputs outputs, IndexBatch batch) {
        for (OutputRef ref : refs) {
            StoredOutput output = outputs.find(ref);
            if (output != null) {
                placed.inputs().add(new PlacedTx.Input(output, relation));
                if (relation == Relation.INPUT) {
                    outputs.spend(ref, output, placed.position());
                }
            } else if (!batch.partial() && batch.keys().isEverything()) {
                throw batch.refuse(placed, "it names the input " + ref + ", which is not an unspent output");
            }
        }
    }
}
