package dev.kedge.indexer.index;

import dev.kedge.schema.HistoryRun;
import dev.kedge.schema.Position;
import java.util.List;

/** The transactions that touch each key, with their relations to it. */
final class HistoryIndex implements ChainIndex {
    @Override
    public String name() {
        return "histories";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            HistoryRuns runs = new HistoryRuns();
            for (PlacedTx placed : batch.transactions()) {
                long position = placed.position();
                placed.decoded()
                        .named()
                        .forEach((key, bits) -> runs.add(batch.ids().find(key), position, bits));
                for (PlacedTx.Input input : placed.inputs()) {
                    runs.add(
                            input.output().addressId(),
                            position,
                            input.relation().bit());
                    runs.add(
                            input.output().paymentId(),
                            position,
                            input.relation().bit());
                    runs.add(
                            input.output().stakeId(),
                            position,
                            input.relation().ofStakePart().bit());
                }
            }
            return List.of(runs.table());
        };
    }

    /** A run that reaches across the fork is written again, with its entries counted from the last one that stays. */
    @Override
    public List<String> undoAfter(long slot) {
        return List.of("""
                WITH cut AS (DELETE FROM history_run WHERE (last_position >> 20) > %1$d RETURNING *)
                INSERT INTO history_run
                SELECT key_id, last_position - gap, ARRAY(SELECT entry - (gap << %3$d) FROM unnest(kept) entry ORDER BY entry DESC)
                FROM cut, LATERAL (SELECT array_agg(entry) AS kept, min(entry) >> %3$d AS gap FROM unnest(entries) entry
                                   WHERE last_position - (entry >> %3$d) <= %2$d) staying
                WHERE gap IS NOT NULL""".formatted(slot, Position.lastOf(slot), HistoryRun.RELATION_BITS));
    }

    @Override
    public List<Invariant> invariants() {
        return HistoryInvariants.ALL;
    }
}
