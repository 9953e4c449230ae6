package dev.kedge.api.blockfrost;

import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.store.holdings.OwnerTotals;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** All that some owners have received and sent. */
record Totals(List<Amount> receivedSum, List<Amount> sentSum, long txCount) {
    private static final int ROWS_AT_ONCE = 1_000;

    static Totals of(Call call, Owners owners) {
        Scope scope = call.snapshot().scope();
        OwnerTotals totals =
                OwnerTotals.of(call.snapshot(), owners, call.until()).orElseGet(() -> addedUp(call, owners));
        return new Totals(Amount.of(totals.received(), scope), Amount.of(totals.sent(), scope), totals.transactions());
    }

    /** It reads their whole history, since the access rules may hide any of its outputs. */
    private static OwnerTotals addedUp(Call call, Owners owners) {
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
        return new OwnerTotals(received, sent, transactions.sum());
    }
}
