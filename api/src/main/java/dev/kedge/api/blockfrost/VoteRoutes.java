package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.address.CredentialSpelling.Role;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.CastVote;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.ProposalRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.CertificateRow;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lists of votes. Each has those that a later one replaced too. */
final class VoteRoutes {
    private static final int ROWS_AT_ONCE = 1_000;

    /** @param certIndex its place among its voter's votes in the transaction */
    record Cast(String txHash, int certIndex, String vote) {
        static Cast of(CastVote row, TxLocation at) {
            return new Cast(at.tx(), row.index(), choice(row.vote()));
        }
    }

    record OfDrep(@JsonUnwrapped Cast cast, String proposalId, String proposalTxHash, int proposalCertIndex) {}

    record OnProposal(@JsonUnwrapped Cast cast, String voterRole, String voter, boolean counted) {}

    record OfMember(
            String txHash,
            String voterHotId,
            String proposalId,
            String proposalTxHash,
            int proposalIndex,
            String governanceType,
            String vote,
            @Nullable String metadataUrl,
            @Nullable String metadataHash,
            long blockHeight,
            long blockTime) {}

    private VoteRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list("/pools/{}/votes", VoteRoutes::ofPool),
                route.list("/governance/dreps/{}/votes", VoteRoutes::ofDrep),
                route.list("/governance/committee/votes", VoteRoutes::ofCommittee),
                route.list("/governance/committee/{}/votes", VoteRoutes::ofMember));
    }

    static Listing.Page on(Call call, ProposalRow proposal) {
        Snapshot snapshot = call.snapshot();
        long lastSlot = lastSlotThatCounts(call, proposal.tracked());
        return call.state(shown(call, CastVote.on(snapshot, proposal.id())), call.until()::slot)
                .render(rows -> {
                    Set<CastVote> counted = CastVote.standing(snapshot, proposal.id(), rows, lastSlot);
                    return TxLocation.withEach(snapshot, rows, (row, at) -> onProposal(row, at, counted.contains(row)));
                });
    }

    /** The ledger takes votes for another epoch after the boundary that ratified a proposal, but never counts them. */
    private static long lastSlotThatCounts(Call call, TrackedProposal proposal) {
        return Stream.of(proposal.ratifiedIn(), proposal.expiredIn(), proposal.removedIn())
                .filter(Objects::nonNull)
                .findFirst()
                .map(decidedIn -> call.snapshot().network().timeline().firstSlotOf(decidedIn) - 1)
                .orElse(call.until().slot());
    }

    private static OnProposal onProposal(CastVote row, TxLocation at, boolean counted) {
        Cast cast = Cast.of(row, at);
        Vote vote = row.vote();
        if (vote.role() == Role.COMMITTEE_HOT) {
            return new OnProposal(cast, "constitutional_committee", vote.voter().hashHex(), counted);
        }
        return new OnProposal(
                cast,
                vote.role() == Role.DREP ? "drep" : "spo",
                CredentialSpelling.spell(vote.voter(), vote.role()),
                counted);
    }

    private static Listing.Page ofPool(Call call) {
        Credential pool = new Subjects(call).pool(call.argument()).id();
        return call.events(by(call, Role.POOL, List.of(pool))).renderAt(Cast::of);
    }

    private static Listing.Page ofDrep(Call call) {
        return call.events(
                        by(call, Role.DREP, DrepRoutes.registered(call).stream().toList()))
                .renderAt((row, at) -> {
                    ActionId action = row.vote().proposal();
                    return new OfDrep(
                            Cast.of(row, at), action.bech32(), action.tx().hex(), action.index());
                });
    }

    private static Listing.Page ofCommittee(Call call) {
        LedgerAt ledger = call.ledger();
        return call.events(shown(call, CastVote.byCommittee(call.snapshot())))
                .render(rows -> ofMembers(call, ledger, rows));
    }

    /** A later authorization can add earlier votes to a cold credential's list. */
    private static Listing.Page ofMember(Call call) {
        String text = call.argument();
        CredentialSpelling.Spelled member = Typed.bech32(text)
                .filter(typed ->
                        typed.prefix().matches("cc_(hot|cold)") && typed.payload().length > Credential.HASH_SIZE)
                .flatMap(any -> CredentialSpelling.parse(text))
                .orElseThrow(
                        () -> RequestText.malformed("committee member", text, "cc_hot1… or cc_cold1…, by CIP-129"));
        LedgerAt ledger = call.ledger();
        Listing<CastVote> votes = member.role() == Role.COMMITTEE_HOT
                ? call.events(by(call, Role.COMMITTEE_HOT, List.of(member.credential())))
                : call.state(
                        by(call, Role.COMMITTEE_HOT, everAuthorized(call, member.credential())), call.until()::slot);
        return votes.render(rows -> ofMembers(call, ledger, rows));
    }

    private static List<Credential> everAuthorized(Call call, Credential cold) {
        Set<Credential> hot = new LinkedHashSet<>();
        call.shown()
                .forEach(
                        CertificateRow.authorizations(call.snapshot(), cold),
                        call.upToUntil(),
                        ROWS_AT_ONCE,
                        rows -> CertificateRow.certificates(call.snapshot(), rows)
                                .forEachRemaining(authorization -> {
                                    if (cold.equals(
                                            authorization.mentions().get(0).credential())) {
                                        hot.add(authorization.mentions().get(1).credential());
                                    }
                                }));
        return List.copyOf(hot);
    }

    private static List<OfMember> ofMembers(Call call, LedgerAt ledger, List<CastVote> rows) {
        Map<ActionId, TrackedProposal> proposals = ledger.some(
                Book.PROPOSALS,
                rows.stream().map(row -> row.vote().proposal()).distinct().toList());
        return TxLocation.withEach(call.snapshot(), rows, (row, at) -> {
            Vote vote = row.vote();
            ActionId action = vote.proposal();
            Anchor reasons = vote.anchor();
            return new OfMember(
                    at.tx(),
                    CredentialSpelling.spell(vote.voter(), Role.COMMITTEE_HOT),
                    action.bech32(),
                    action.tx().hex(),
                    action.index(),
                    ProposalRoutes.type(requireNonNull(proposals.get(action), "a vote names no proposal")),
                    choice(vote),
                    reasons == null ? null : reasons.url(),
                    reasons == null ? null : reasons.hash().hex(),
                    at.block().height(),
                    call.secondsAt(at.block().slot()));
        });
    }

    private static RowSource<CastVote> by(Call call, Role role, List<Credential> voters) {
        return shown(
                call,
                CastVote.by(
                        call.snapshot(),
                        voters.stream()
                                .map(voter -> Voter.of(role, voter).orElseThrow())
                                .toList()));
    }

    private static RowSource<CastVote> shown(Call call, RowSource<CastVote> votes) {
        return call.shown().naming(votes, row -> List.of(row.written()));
    }

    private static String choice(Vote vote) {
        return Ballot.Choice.ofNumber(vote.choice()).name().toLowerCase(Locale.ROOT);
    }
}
