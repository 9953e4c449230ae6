package dev.kedge.query.holdings;

import dev.kedge.query.list.Visibility;
import dev.kedge.query.rows.Owners;
import dev.kedge.query.rows.Unspent;
import dev.kedge.query.rows.UtxoRow;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowSource;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.schema.BlockRef;
import java.util.List;

/** The sum of some owners' unspent outputs, each counted once. */
public record OutputSum(Value value, long utxos) {
    private static final int OUTPUTS_AT_ONCE = 2_000;

    /** Of those outputs that the visibility shows. */
    public static OutputSum of(
            Snapshot snapshot, Owners owners, BlockRef until, boolean withAssets, Visibility<UtxoRow> visibility) {
        return judgesEachOutput(snapshot, owners) || !snapshot.knowsHoldingsAt(until)
                ? addUp(snapshot, owners, until, withAssets, visibility)
                : new StoredBalance(snapshot, until, withAssets).of(owners);
    }

    /** Whether the access rules can hide some outputs of these owners and show others, so that no stored sum will do. */
    static boolean judgesEachOutput(Snapshot snapshot, Owners owners) {
        return snapshot.hasAuthorizer()
                || !owners.credentials().stream()
                        .allMatch(credential -> snapshot.scope().isSettledBy(List.of(credential)));
    }

    private static OutputSum addUp(
            Snapshot snapshot, Owners owners, BlockRef until, boolean withAssets, Visibility<UtxoRow> visibility) {
        Value value = new Value();
        long utxos = 0;
        RowSource<UtxoRow> visible = visibility.over(snapshot, new Unspent(snapshot, until).of(owners));
        for (var scan = new RangeScan<>(visible, Range.upToSlot(until.slot()), Direction.ASCENDING); scan.hasMore(); ) {
            List<UtxoRow> rows = scan.read(OUTPUTS_AT_ONCE);
            utxos += rows.size();
            rows.forEach(row -> value.add(row.lovelace()));
            UtxoRow.outputs(
                            snapshot,
                            rows.stream()
                                    .filter(row -> withAssets && row.hasAssets())
                                    .toList())
                    .forEachRemaining(output -> output.assets().forEach(value::add));
        }
        return new OutputSum(value, utxos);
    }
}
