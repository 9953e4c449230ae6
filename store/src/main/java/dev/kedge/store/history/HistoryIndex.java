package dev.kedge.store.history;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;

/** The transactions that touch each key, with their relations to it. */
public final class HistoryIndex extends ChainIndex<IndexBatch> {
    private static final int USUAL_ENTRIES_TO_A_TRANSACTION = 32;

    @Override
    public RowMaker prepare(IndexBatch batch) {
        HistoryDrafts drafts = new HistoryDrafts(batch.connection());
        if (batch.transactions().isEmpty()) {
            return List::of;
        }
        if (drafts.areAllowed()) {
            drafts.settleIfMany();
            return () -> List.of(HistoryDrafts.rowOf(batch.firstPosition(), entriesOf(batch)));
        }

        return () -> {
            List<CopyRows> runs = new ArrayList<>();
            entriesOf(batch).toRuns(Integer.MAX_VALUE).forEachRemaining(runs::add);
            return runs;
        };
    }

    @Override
    public void settle(Connection connection) {
        new HistoryDrafts(connection).settle();
    }

    /** A run that reaches across the fork is written again, with its entries counted from the last one that stays. */
    @Override
    protected List<String> moreUndo(long slot) {
        return List.of("""
                WITH cut AS (DELETE FROM history_run WHERE slot_of(last_position) > %1$d RETURNING *)
                INSERT INTO history_run
                SELECT key_id, last, ARRAY(SELECT history_entry(last, history_position(last_position, entry), entry & %3$d)
                                           FROM unnest(kept) entry ORDER BY history_position(last_position, entry))
                FROM cut, LATERAL (SELECT array_agg(entry) AS kept, max(history_position(last_position, entry)) AS last
                                   FROM unnest(entries) entry WHERE history_position(last_position, entry) <= %2$d) staying
                WHERE last IS NOT NULL""".formatted(slot, Position.lastOf(slot), HistoryRun.ALL_RELATIONS));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return HistoryInvariants.ALL;
    }

    private static HistoryEntries entriesOf(IndexBatch batch) {
        HistoryEntries entries = new HistoryEntries(
                USUAL_ENTRIES_TO_A_TRANSACTION * batch.transactions().size());
        for (ResolvedTx resolved : batch.transactions()) {
            long position = resolved.position();
            for (int i = 0; i < resolved.keyIds().length; i++) {
                entries.add(
                        resolved.keyIds()[i],
                        position,
                        resolved.decoded().named().relations(i));
            }
            for (ResolvedTx.Input input : resolved.inputs()) {
                StoredOutput output = input.output();
                entries.add(output.addressId(), position, input.relation().bit());
                entries.add(output.paymentId(), position, input.relation().bit());
                entries.add(
                        output.stakeId(),
                        position,
                        input.relation().ofStakePart().bit());
            }
        }
        return entries;
    }
}
