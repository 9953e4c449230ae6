package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.AnchorView;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.CommitteeMemberItem;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Government;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.CommitteeMemberRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The constitutional committee, and the constitution. */
final class CommitteeRoute {

    @Doc("The constitutional committee and the constitution, as of a block.")
    record CommitteeDetail(
            @Doc("Without those that the access rules hide.")
            List<CommitteeMemberItem> members,

            @Doc(
                    "The share of yes that it needs, such as 2/3. Null if there is no committee: before Conway, and after a motion of no confidence.")
            @Nullable
            String threshold,

            @Doc("The enacted action that last changed or dismissed it. Null if none has.") @Nullable
            String action,

            @Doc("Null before Conway.") @Nullable Constitution constitution,
            BlockReference until) {}

    @Doc("The constitution in force.")
    record Constitution(
            AnchorView anchor,

            @Doc("The hash of the script that must approve parameter changes and treasury withdrawals.") @Nullable
            String guardrailsScript,

            @Doc("The action that enacted it. Null for that of the genesis file.") @Nullable
            String action) {}

    private CommitteeRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/committee",
                "The constitutional committee, and the constitution",
                List.of(PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                CommitteeDetail.class,
                CommitteeRoute::committee);
    }

    private static CommitteeDetail committee(Snapshot snapshot, Query query) {
        LedgerAt ledger = SingleRoutes.ledger(snapshot, query);
        Government government = ledger.governance().government();
        Government.Committee committee = government.committee();
        return new CommitteeDetail(
                CommitteeMemberItem.of(new VisibleRows(snapshot).among(CommitteeMemberRow.all(ledger))),
                committee == null ? null : committee.threshold().toString(),
                lastEnacted(government, Government.Purpose.COMMITTEE),
                constitution(government),
                BlockReference.of(snapshot, ledger.until()));
    }

    private static @Nullable Constitution constitution(Government government) {
        AnchorView anchor = AnchorView.of(government.constitution());
        Credential guardrails = government.guardrails();
        return anchor == null
                ? null
                : new Constitution(
                        anchor,
                        guardrails == null ? null : guardrails.hashHex(),
                        lastEnacted(government, Government.Purpose.CONSTITUTION));
    }

    private static @Nullable String lastEnacted(Government government, Government.Purpose purpose) {
        return Objects.toString(government.roots().get(purpose), null);
    }
}
