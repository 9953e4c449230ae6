package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.node.NodeGateway;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.api.node.RewardSource;
import dev.kedge.api.node.Submissions;
import dev.kedge.store.pool.Snapshots;
import java.util.List;

/** The routes that need a node. */
public final class NodeRoutes {
    static final String TAG = "The node";

    private NodeRoutes() {}

    public static List<Route> all(NodeGateway gateway, Snapshots snapshots, Submissions submissions) {
        return List.of(
                AccountRoute.of(snapshots, new RewardSource(gateway)),
                ParametersRoute.of(new ParameterSource(gateway, snapshots), snapshots),
                SubmitRoute.of(submissions));
    }
}
