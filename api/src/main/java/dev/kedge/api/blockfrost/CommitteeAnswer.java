package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.store.ledger.CommitteeMemberRow;
import dev.kedge.store.ledger.SeatedCommittee;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The constitutional committee, without the members that the access rules hide. */
record CommitteeAnswer(
        @Nullable String govActionId,
        @Nullable String proposalTxHash,
        @Nullable Integer proposalIndex,
        @JsonProperty("is_dissolved") boolean isDissolved,
        Ratio quorum,
        List<Member> members) {
    record Member(
            String ccColdId,
            String ccColdHex,
            boolean ccColdHasScript,
            @Nullable String ccHotId,
            @Nullable String ccHotHex,
            @Nullable Boolean ccHotHasScript,
            String status,
            long expirationEpoch) {}

    static CommitteeAnswer of(Call call) {
        SeatedCommittee committee = SeatedCommittee.last(call.ledger())
                .orElseThrow(() -> Refusal.notFound("committee, as it has not entered Conway"));
        ActionId seatedBy = committee.seatedBy();
        return new CommitteeAnswer(
                seatedBy == null ? null : seatedBy.bech32(),
                seatedBy == null ? null : seatedBy.tx().hex(),
                seatedBy == null ? null : seatedBy.index(),
                committee.dissolved(),
                committee.threshold().inLowestTerms(),
                call.shown().among(committee.members()).stream()
                        .map(CommitteeAnswer::member)
                        .sorted(Comparator.comparing(Member::ccColdHex))
                        .toList());
    }

    private static Member member(CommitteeMemberRow row) {
        Credential hot = row.hot();
        return new Member(
                CredentialSpelling.spell(row.cold(), CredentialSpelling.Role.COMMITTEE_COLD),
                row.cold().hashHex(),
                row.cold().isScript(),
                Spellings.of(hot, CredentialSpelling.Role.COMMITTEE_HOT),
                hot == null ? null : hot.hashHex(),
                hot == null ? null : hot.isScript(),
                status(row),
                row.expiresAfter());
    }

    /** It tells nothing of the term. */
    private static String status(CommitteeMemberRow row) {
        if (row.hotKey() == null) {
            return "not_authorized";
        }
        return row.hot() == null ? "resigned" : "authorized";
    }
}
