package dev.kedge.store.holdings;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.balances.Balance;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.Unspent;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.stream.Collectors;

/** The sum of some owners' unspent outputs, each counted once. */
public record OutputSum(Value value, long utxos) {
    private static final int OUTPUTS_AT_ONCE = 2_000;

    private static final String SUMS_OF_AN_ADDRESS = "SELECT ?::bytea || "
            + Fields.numberInSql(OwnerId.keyOfAddressInSql("id")) + " FROM address WHERE bytes = ?";

    /** Looks up what an address holds at the tip with the request's next round trip, which may be the one that finds its id. */
    public static void expect(Snapshot snapshot, Address address) {
        byte[] list = HoldingList.SUMS.start(Lifetime.CURRENT).done();
        snapshot.leaves().expectFrom(HoldingList.TREE, Sql.of(SUMS_OF_AN_ADDRESS, list, address.bytes()), 1);
    }

    /** Adds up the outputs that the visibility shows. */
    public static OutputSum of(
            Snapshot snapshot, Owners owners, BlockRef until, boolean withAssets, Visibility<UtxoRow> visibility) {
        if (judgesEachOutput(snapshot, owners)) {
            return addUp(snapshot, new Unspent(snapshot, until).of(owners), until, withAssets, visibility);
        }
        return snapshot.coverage().hasHoldingsAt(until)
                ? new StoredBalance(snapshot, until, withAssets).of(owners)
                : fromMarks(snapshot, owners, until, withAssets, visibility);
    }

    /** Whether the access rules can hide some outputs of these owners and show others, so that no stored sum will do. */
    static boolean judgesEachOutput(Snapshot snapshot, Owners owners) {
        return snapshot.hasAuthorizer()
                || !owners.credentials().stream()
                        .allMatch(credential -> snapshot.scope().isSettledBy(List.of(credential)));
    }

    private static OutputSum fromMarks(
            Snapshot snapshot, Owners owners, BlockRef until, boolean withAssets, Visibility<UtxoRow> visibility) {
        Owners shown = owners.only(owners.keys().stream()
                .filter(key ->
                        !(key instanceof Address address) || snapshot.scope().shows(address.credentials()))
                .collect(Collectors.toSet()));
        var split =
                new MarkedOwners(snapshot, until, shown, withAssets ? Balance.Detail.ASSETS : Balance.Detail.LOVELACE);
        RowSource<UtxoRow> others = new Unspent(snapshot, until).of(split.rest());
        if (!split.marked().keys().isEmpty()) {
            others = others.then(rows ->
                    UtxoRow.where(snapshot, rows, output -> !split.marked().own(output.address())));
        }
        OutputSum sum = addUp(snapshot, others, until, withAssets, visibility);
        return new OutputSum(sum.value, sum.utxos + split.addTo(sum.value));
    }

    /** Reads each output, for a source that no stored sum stands for. */
    public static OutputSum addUp(
            Snapshot snapshot,
            RowSource<UtxoRow> outputs,
            BlockRef until,
            boolean withAssets,
            Visibility<UtxoRow> visibility) {
        Value value = new Value();
        long utxos = 0;
        RowSource<UtxoRow> visible = visibility.over(snapshot, outputs);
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
