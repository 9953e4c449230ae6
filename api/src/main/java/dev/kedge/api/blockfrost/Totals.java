package dev.kedge.api.blockfrost;

import dev.kedge.cardano.tx.Output;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** All that some owners have received and sent. It reads their whole history. */
record Totals(List<Amount> receivedSum, List<Amount> sentSum, long txCount) {
    private static final int ROWS_AT_ONCE = 1_000;

    static Totals of(Call call, Owners owners) {
        Snapshot snapshot = call.snapshot();
        Value received = new Value();
        Value sent = new Value();
        LongAdder transactions = new LongAdder();
        call.shown()
                .forEach(
                        MovementRow.of(snapshot, owners, Tokens.any(snapshot)),
                        call.upToUntil(),
                        ROWS_AT_ONCE,
                        rows -> {
                            // A read ends where a transaction does.
                            transactions.add(rows.stream()
                                    .map(row -> row.key().position())
                                    .distinct()
                                    .count());
                            Iterator<Output> outputs = UtxoRow.outputs(
                                    snapshot,
                                    rows.stream().map(MovementRow::output).toList());
                            rows.forEach(row -> (row.isSpending() ? sent : received).add(outputs.next()));
                        });
        return new Totals(Amount.of(received, snapshot.scope()), Amount.of(sent, snapshot.scope()), transactions.sum());
    }
}
