package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.api.node.RewardSource;
import dev.kedge.api.node.Submissions;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;

/** The routes that wait for a node or for Ogmios, and so cannot be answered within one snapshot. */
record NodeRoutes(RouteFactory route, NodeGateway gateway) {
    List<Route> all(Evaluation evaluation) {
        Submissions submissions = new Submissions(gateway, route.snapshots());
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
        return ParametersAnswer.of(
                epoch.equals("latest")
                        ? source.current(ticket.caller())
                        : source.of(ticket.caller(), Subjects.number("epoch", epoch))
                                .orElseThrow(() -> Refusal.notFound("epoch")));
    }

    private Object account(Context request, Ticket ticket) {
        gateway.requireNode("ask for an account's rewards, which this answer adds up; /v1/accounts has the rest");
        RewardSource.Joined<AccountSummary> joined = new RewardSource(gateway)
                .join(ticket.caller(), () -> route.read(request, ticket, AccountSummary::read));
        if (joined.rewards() == null) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The index is too far behind the node to be joined with its rewards. Try again once it has caught up.");
        }
        return joined.fromIndex().with(joined.rewards());
    }
}
