package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ScriptView;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.ScriptRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One script, by its hash. */
final class ScriptRoute {
    private static final Param<Credential> HASH = Filters.script("hash", "The script's hash.");

    @Doc("A script, from a transaction's witnesses, outputs or auxiliary data.")
    record ScriptDetail(
            @JsonUnwrapped ScriptView script,
            @Doc(TxLocation.IF_KNOWN) @Nullable TxLocation firstSeen) {}

    private ScriptRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/scripts/{hash}", "A script, by its hash", List.of(HASH), ScriptDetail.class, ScriptRoute::script);
    }

    private static ScriptDetail script(Snapshot snapshot, Query query) {
        Credential hash = query.get(HASH).orElseThrow();
        ScriptRow row = new VisibleRows(snapshot)
                .script(hash, snapshot.tip())
                .orElseThrow(() -> SingleRoutes.notFound("script " + hash.hashHex(), snapshot));
        return new ScriptDetail(ScriptView.of(row.script()), TxLocation.ifKnownAsFirst(snapshot, row, row.isFirst()));
    }
}
