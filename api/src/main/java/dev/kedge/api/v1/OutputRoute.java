package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.Spent;
import dev.kedge.api.items.UtxoItem;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Optional;

/** One output, spent or not. */
final class OutputRoute {
    private static final Param<Long> INDEX =
            Param.number("index", "The output's index in its transaction.", 0, Integer.MAX_VALUE);

    @Doc("An output that the ledger created, spent or not.")
    record OutputDetail(
            @JsonUnwrapped UtxoItem output, @JsonUnwrapped Spent spent, BlockReference until) {}

    private OutputRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/outputs/{tx}/{index}",
                "An output, and the transaction that spent it",
                List.of(Filters.TX, INDEX, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                OutputDetail.class,
                OutputRoute::output);
    }

    private static OutputDetail output(Snapshot snapshot, Query query) {
        OutputRef ref = new OutputRef(
                query.get(Filters.TX).orElseThrow(),
                query.get(INDEX).orElseThrow().intValue());
        BlockRef until = new Anchors(snapshot).asOf(query);
        UtxoRow row = snapshot.coverage()
                .find("Output " + ref, () -> visible(snapshot, ref, until))
                .orElseThrow(() -> SingleRoutes.notFound("output " + ref, snapshot));
        return new OutputDetail(
                UtxoItem.of(snapshot, List.of(row)).get(0),
                Spent.of(snapshot, row.key(), until),
                BlockReference.of(snapshot, until));
    }

    /** A matched index cannot tell whether a stranger's output is spent. */
    private static Optional<UtxoRow> visible(Snapshot snapshot, OutputRef ref, BlockRef until) {
        List<UtxoRow> found = TxPositions.unlessPruned(snapshot, List.of(ref.tx())).values().stream()
                .filter(position -> Position.slot(position) <= until.slot())
                .flatMap(position -> TxBytes.at(snapshot, List.of(position))
                        .next()
                        .produced(ref.index())
                        .filter(snapshot.coverage().keys()::matches)
                        .map(output -> UtxoRow.of(position, output))
                        .stream())
                .toList();
        return new VisibleRows(snapshot).among(found).stream().findFirst();
    }
}
