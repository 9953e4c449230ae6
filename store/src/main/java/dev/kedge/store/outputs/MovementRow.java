package dev.kedge.store.outputs;

import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The creation or the spending of an output. Its key is of the transaction that did it: the inputs as written, and then the outputs. */
public record MovementRow(RowKey key, UtxoRow output) implements Row {
    private static final int FIRST_CREATED = 1 << 24;
    private static final int TRANSACTIONS_AT_ONCE = 50;

    public boolean isSpending() {
        return key.ordinal() < FIRST_CREATED;
    }

    /** A read counts the transactions, and returns all the rows of those that it reaches. */
    public static RowSource<MovementRow> of(Snapshot snapshot, @Nullable Owners owners, Tokens tokens) {
        RowSource<Touch> transactions = History.moving(snapshot, owners, tokens);
        Owners.Ids ids = owners == null ? null : owners.ids(snapshot);
        return among(
                snapshot,
                transactions,
                ids,
                (position, output) -> (owners == null || owners.own(output.address()))
                        && (!tokens.isGiven() || tokens.areIn(output)));
    }

    /** The rows of these transactions whose outputs pass a test, which also gets the transaction's position. The ids spare it reading others' inputs. */
    public static RowSource<MovementRow> among(
            Snapshot snapshot,
            RowSource<Touch> transactions,
            Owners.@Nullable Ids ids,
            BiPredicate<Long, Output> wanted) {
        return (range, direction, entries) -> {
            RowSource.Scan<Touch> found = transactions.scan(range.wholeTransactions(), direction, entries);
            List<Long> positions =
                    found.rows().stream().map(touch -> touch.key().position()).toList();
            List<MovementRow> rows = new ArrayList<>();
            int done = 0;
            while (done < positions.size() && rows.size() < entries) {
                int end = Math.min(
                        positions.size(), done + Math.min(TRANSACTIONS_AT_ONCE, 1 + (entries - rows.size()) / 2));
                in(snapshot, positions.subList(done, end), ids, wanted).stream()
                        .filter(row -> range.contains(row.key))
                        .forEach(rows::add);
                done = end;
            }
            rows.sort(direction.of(Comparator.comparing(MovementRow::key)));
            RowKey last = done < positions.size() ? new RowKey(positions.get(done - 1), 0) : found.stoppedAt();
            return new RowSource.Scan<>(rows, last == null ? null : last.farEndOfTx(direction));
        };
    }

    /** The rows whose address the caller's scope shows. */
    public static List<MovementRow> inScope(Snapshot snapshot, List<MovementRow> rows) {
        Set<UtxoRow> shown = new HashSet<>(UtxoRow.inScope(
                snapshot, rows.stream().map(MovementRow::output).distinct().toList()));
        return rows.stream().filter(row -> shown.contains(row.output)).toList();
    }

    private static List<MovementRow> in(
            Snapshot snapshot, List<Long> positions, Owners.@Nullable Ids owners, BiPredicate<Long, Output> wanted) {
        Map<OutputRef, OutputSlice> known = OutputSlice.spentBy(snapshot, positions, owners);
        Map<RowKey, OutputSlice> spent = new LinkedHashMap<>();
        List<MovementRow> rows = new ArrayList<>();
        Iterator<Transaction> transactions = TxBytes.at(snapshot, positions);
        for (long position : positions) {
            Transaction tx = transactions.next();
            for (int place = 0; place < tx.consumes().size(); place++) {
                OutputSlice slice = known.get(tx.consumes().get(place));
                if (slice != null) {
                    spent.put(new RowKey(position, place), slice);
                }
            }
            tx.produces().stream()
                    .filter(output -> wanted.test(position, output))
                    .forEach(output -> rows.add(new MovementRow(
                            new RowKey(position, FIRST_CREATED + output.index()), UtxoRow.of(position, output))));
        }
        Iterator<Output> outputs = OutputSlice.read(snapshot, List.copyOf(spent.values()));
        spent.forEach((key, slice) -> {
            Output output = outputs.next();
            if (wanted.test(key.position(), output)) {
                rows.add(new MovementRow(key, UtxoRow.of(slice, output)));
            }
        });
        return rows;
    }
}
