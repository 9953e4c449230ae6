package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.DrepItem;
import dev.kedge.api.items.DrepView;
import dev.kedge.api.items.FirstRegistration;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.query.Problem;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One DRep, or one of the two predefined options. */
final class DrepRoute {
    private static final String FORMS = DrepIds.FORMS + ", or abstain or no_confidence";

    private static final Param<DrepChoice> DREP =
            new Param<>("drep", "Give " + FORMS + ".", DrepIds.SCHEMA, false, (text, chain) -> named(text));

    @Doc("A DRep or a predefined option, as of a block.")
    record DrepDetail(
            @JsonUnwrapped DrepView standing,

            @Doc("Null for abstain and no_confidence.") @Nullable
            FirstRegistration firstSeen,

            BlockReference until) {}

    private DrepRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/dreps/{drep}",
                "A DRep, with its status and voting power",
                List.of(DREP, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                DrepDetail.class,
                DrepRoute::drep);
    }

    private static DrepDetail drep(Snapshot snapshot, Query query) {
        LedgerAt ledger = SingleRoutes.ledger(snapshot, query);
        BlockReference until = BlockReference.of(snapshot, ledger.until());
        List<Credential> ids = query.all(DREP).stream()
                .flatMap(choice -> Stream.ofNullable(choice.credential()))
                .toList();
        if (ids.isEmpty()) {
            return new DrepDetail(DrepView.predefined(ledger, query.get(DREP).orElseThrow()), null, until);
        }
        List<DrepRow> found = new VisibleRows(snapshot).among(DrepRow.find(ledger, ids));
        if (found.isEmpty()) {
            throw SingleRoutes.notFound("DRep with the hash " + ids.get(0).hashHex(), snapshot);
        }
        if (found.size() > 1) {
            throw Problem.invalid(
                    "`drep` must name one DRep, and both a key and a script have that hash. Give its id: drep1…");
        }
        DrepItem item = DrepItem.of(snapshot, found).get(0);
        return new DrepDetail(item.standing(), item.firstSeen(), until);
    }

    private static List<DrepChoice> named(String text) {
        List<DrepChoice> choices = Stream.concat(
                        DrepIds.option(text).stream(),
                        DrepIds.credentials(text).stream().map(DrepChoice::of))
                .toList();
        if (choices.isEmpty()) {
            throw Param.mustBe(FORMS);
        }
        return choices;
    }
}
