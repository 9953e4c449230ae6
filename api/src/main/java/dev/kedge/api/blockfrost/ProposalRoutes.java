package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.query.access.Scope;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.ProposalRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The routes under /governance/proposals. Each takes either form of a proposal's id. The lists of an unknown one are empty. */
final class ProposalRoutes {
    private static final String PROPOSALS = "/governance/proposals";

    /** Where Blockfrost's word is not v1's. */
    private static final Map<String, String> TYPES =
            Map.of("hard_fork", "hard_fork_initiation", "update_committee", "new_committee", "info", "info_action");

    record Name(String id, String txHash, int certIndex) {
        static Name of(ProposalRow row) {
            return new Name(row.id().bech32(), row.id().tx().hex(), row.id().index());
        }
    }

    record Listed(@JsonUnwrapped Name name, String governanceType) {}

    /** @param expiration the first epoch in which it can no longer be voted on */
    record Whole(
            @JsonUnwrapped Name name,
            String governanceType,
            JsonNode governanceDescription,
            String deposit,
            String returnAddress,
            @Nullable Long ratifiedEpoch,
            @Nullable Long enactedEpoch,
            @Nullable Long droppedEpoch,
            @Nullable Long expiredEpoch,
            long expiration) {}

    record Parameters(@JsonUnwrapped Name name, JsonNode parameters) {}

    record Metadata(@JsonUnwrapped Name name, @JsonUnwrapped AnchoredFile file) {}

    record Grant(String stakeAddress, String amount) {}

    private ProposalRoutes() {}

    /** The short form comes first, since the long one would take its last segment for an index. */
    static List<Route> all(RouteFactory route) {
        List<Route> routes = new ArrayList<>(List.of(route.list(
                PROPOSALS,
                call -> call.events(ProposalRow.all(call.ledger()))
                        .renderEach(row -> new Listed(Name.of(row), type(row.tracked()))))));
        for (String one : List.of(PROPOSALS + "/{}", PROPOSALS + "/{}/{}")) {
            routes.addAll(List.of(
                    route.one(one, ProposalRoutes::whole),
                    route.one(one + "/parameters", ProposalRoutes::parameters),
                    route.one(one + "/metadata", ProposalRoutes::metadata),
                    route.list(one + "/withdrawals", ProposalRoutes::withdrawals),
                    route.list(
                            one + "/votes",
                            call -> find(call)
                                    .map(row -> VoteRoutes.on(call, row))
                                    .orElseGet(call::emptyList))));
        }
        return routes;
    }

    static String type(TrackedProposal proposal) {
        String type = proposal.action().type();
        return TYPES.getOrDefault(type, type);
    }

    /** To db-sync, every proposal that leaves the ledger without being enacted is dropped, also one that has expired. */
    private static Whole whole(Call call) {
        ProposalRow row = subject(call);
        TrackedProposal tracked = row.tracked();
        Scope scope = call.snapshot().scope();
        Address returnAccount = tracked.proposal().returnAccount();
        boolean ratified = tracked.ratifiedIn() != null;
        return new Whole(
                Name.of(row),
                type(tracked),
                new ActionJson(scope).of(tracked.action()),
                Long.toString(tracked.deposit()),
                scope.conceals(returnAccount) ? "Hidden account" : returnAccount.toString(),
                tracked.ratifiedIn(),
                ratified ? tracked.removedIn() : null,
                ratified ? null : tracked.removedIn(),
                tracked.expiredIn(),
                tracked.expiresAfter() + 1);
    }

    private static Parameters parameters(Call call) {
        ProposalRow row = subject(call);
        if (row.tracked().action() instanceof GovernanceAction.ParameterChange change) {
            return new Parameters(Name.of(row), ProposedParameters.of(ActionJson.parameters(change)));
        }
        throw Refusal.notFound("proposal to change parameters");
    }

    private static Metadata metadata(Call call) {
        ProposalRow row = subject(call);
        AnchoredFile file = AnchoredFile.of(row.tracked().proposal().anchor());
        return new Metadata(Name.of(row), call.arguments().size() == 1 ? file : file.withEmptyBytes());
    }

    private static Listing.Page withdrawals(Call call) {
        ProposalRow row = find(call).orElse(null);
        if (row == null || !(row.tracked().action() instanceof GovernanceAction.TreasuryWithdrawals paid)) {
            return call.emptyList();
        }
        List<Withdrawal> grants = new ActionJson(call.snapshot().scope()).grants(paid);
        RowSource<Keyed<Withdrawal>> rows = Keyed.byOwnKeys(IntStream.range(0, grants.size())
                .mapToObj(i -> new Keyed<>(new RowKey(row.key().position(), i), grants.get(i)))
                .toList());
        return call.events(call.shown().naming(rows, grant -> List.of(row)))
                .renderEach(grant -> new Grant(
                        grant.value().account().toString(),
                        grant.value().lovelace().toString()));
    }

    private static ProposalRow subject(Call call) {
        return find(call).orElseThrow(() -> Refusal.notFound("proposal"));
    }

    private static Optional<ProposalRow> find(Call call) {
        List<ActionId> id = id(call.arguments()).stream().toList();
        return call.shown().among(ProposalRow.find(call.ledger(), id)).stream().findFirst();
    }

    /** A malformed transaction hash names nothing. Some explorers leave an index of 0 out of the short form. */
    private static Optional<ActionId> id(List<String> segments) {
        String text = segments.get(0);
        if (segments.size() == 2) {
            int index = (int) Subjects.number("proposal's index", segments.get(1));
            return Typed.hash(text).map(tx -> new ActionId(tx, index));
        }
        return Optional.of(Typed.bech32(text, "gov_action", Hash.SIZE)
                .map(tx -> new ActionId(new Hash(tx), 0))
                .or(() -> Typed.bech32(text).flatMap(any -> ActionId.parse(text)))
                .orElseThrow(() -> RequestText.malformed(
                        "proposal", text, "gov_action1…, or a transaction's hash, / and an index")));
    }
}
