package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.api.node.RewardSource;
import dev.kedge.api.node.Submissions;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.ledger.LedgerAt;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.Optional;

/** The routes that may wait for a node or for Ogmios, and so cannot be answered within one snapshot. */
record NodeRoutes(RouteFactory route, NodeGateway gateway) {
    List<Route> all(Submissions submissions, Evaluation evaluation) {
        return List.of(
                route.of(HandlerType.GET, "/epochs/{}/parameters", this::parameters),
                route.of(HandlerType.GET, "/accounts/{}", this::account),
                route.of(
                        HandlerType.POST,
                        "/tx/submit",
                        (request, ticket) -> submissions.submit(request, ticket).hex()),
                route.of(HandlerType.POST, "/utils/txs/evaluate", evaluation::ofTransaction),
                route.of(HandlerType.POST, "/utils/txs/evaluate/utxos", evaluation::withUtxos));
    }

    private Object parameters(Context request, Ticket ticket) {
        String epoch = Route.unnamedArguments(request).get(0);
        ParameterSource source = new ParameterSource(gateway, route.snapshots());
        ProtocolParameters parameters = epoch.equals("latest")
                ? source.current(ticket.caller())
                : source.of(ticket.caller(), Subjects.number("epoch", epoch))
                        .orElseThrow(() -> Refusal.notFound("epoch with parameters"));
        Optional<Hash> nonce = route.snapshots()
                .readUnfinished(
                        ticket.caller(),
                        snapshot -> LedgerAt.find(snapshot, snapshot.tip())
                                .map(ledger -> ledger.nonces(List.of(parameters.epoch()))
                                        .get(parameters.epoch())));
        return ParametersAnswer.of(parameters, nonce);
    }

    private Object account(Context request, Ticket ticket) {

        RewardSource.Joined<AccountSummary> joined = new RewardSource(gateway)
                .join(
                        ticket.caller(),
                        () -> route.read(request, ticket, call -> {
                            requireRewards(call);
                            return AccountSummary.read(call);
                        }));
        if (joined.rewards() == null) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The index is too far behind the node to be joined with its rewards. Try again once it has caught up.");
        }
        return joined.fromIndex().with(joined.rewards());
    }

    private void requireRewards(Call call) {
        Optional<Gap> noLedger = call.coverage().gapInLedger();
        if (noLedger.isPresent() && !gateway.hasNode()) {
            throw Refusal.cannotKnow(
                    noLedger.get().getMessage()
                            + " A server that is started with --node-socket PATH asks its node for the rewards instead. /v1/accounts has the rest.");
        }
    }
}
