package dev.kedge.api.blockfrost;

import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.api.node.RewardSource;
import dev.kedge.api.node.Submissions;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.Context;
import java.util.List;
import java.util.function.Function;

/** Blockfrost's routes that wait for a node or for Ogmios, and so cannot be answered within one snapshot. */
final class NodeEndpoints {
    record Request(Context http, Ticket ticket, List<String> arguments, Snapshots snapshots) {
        /** Runs a part of it in a snapshot. */
        <T> T read(Function<Call, T> part) {
            return Call.asOfTip(http, snapshots, ticket, arguments, part);
        }

        Caller caller() {
            return ticket.caller();
        }
    }

    /** Its path is as an {@link Endpoint}'s. */
    record NodeEndpoint(boolean posted, String path, Function<Request, Object> answer) {}

    private final NodeGateway gateway;
    private final ParameterSource parameters;
    private final Submissions submissions;
    private final Evaluation evaluation;

    NodeEndpoints(NodeGateway gateway, NodeSettings settings, Snapshots snapshots) {
        this.gateway = gateway;
        parameters = new ParameterSource(gateway, snapshots);
        submissions = new Submissions(gateway, snapshots);
        evaluation = new Evaluation(settings);
    }

    List<NodeEndpoint> all() {
        return List.of(
                new NodeEndpoint(false, "/epochs/{}/parameters", this::parameters),
                new NodeEndpoint(false, "/accounts/{}", this::account),
                new NodeEndpoint(
                        true,
                        "/tx/submit",
                        request -> submissions
                                .submit(request.http(), request.ticket())
                                .hex()),
                new NodeEndpoint(
                        true,
                        "/utils/txs/evaluate",
                        request -> evaluation.ofTransaction(request.http(), request.caller())),
                new NodeEndpoint(
                        true,
                        "/utils/txs/evaluate/utxos",
                        request -> evaluation.withUtxos(request.http(), request.caller())));
    }

    private Object parameters(Request request) {
        String epoch = request.arguments().get(0);
        return ParametersAnswer.of(
                epoch.equals("latest")
                        ? parameters.current(request.caller())
                        : parameters
                                .of(request.caller(), Subjects.number("epoch", epoch))
                                .orElseThrow(() -> Refusal.notFound("epoch")));
    }

    private Object account(Request request) {
        gateway.requireNode("ask for an account's rewards, which this answer adds up; /v1/accounts has the rest");
        RewardSource.Joined<AccountSummary> joined =
                new RewardSource(gateway).join(request.caller(), () -> request.read(AccountSummary::read));
        if (joined.rewards() == null) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The index is too far behind the node to be joined with its rewards. Try again once it has caught up.");
        }
        return joined.fromIndex().with(joined.rewards());
    }
}
