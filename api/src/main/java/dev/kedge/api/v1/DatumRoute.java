package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.DatumView;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.DatumRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One datum, by its hash. */
final class DatumRoute {
    private static final Param<Hash> HASH = Param.text(
            "hash",
            "The datum's hash.",
            "923918e403bf43c34b4ef6b48eb2ee04babed17320d8d1b9ff9ad086e86f44ec",
            "a datum's hash, in 64 hex digits",
            Typed::hash);

    @Doc("A datum, from a transaction's witnesses or from an output.")
    record DatumDetail(
            @JsonUnwrapped DatumView datum,
            @Doc(TxLocation.IF_KNOWN) @Nullable TxLocation firstSeen) {}

    private DatumRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/datums/{hash}", "A datum, by its hash", List.of(HASH), DatumDetail.class, DatumRoute::datum);
    }

    private static DatumDetail datum(Snapshot snapshot, Query query) {
        Hash hash = query.get(HASH).orElseThrow();
        DatumRow row = new VisibleRows(snapshot)
                .datum(hash, snapshot.tip())
                .orElseThrow(() -> SingleRoutes.notFound("datum " + hash, snapshot));
        return new DatumDetail(DatumView.of(hash, row.cbor()), TxLocation.ifKnownAsFirst(snapshot, row, row.isFirst()));
    }
}
