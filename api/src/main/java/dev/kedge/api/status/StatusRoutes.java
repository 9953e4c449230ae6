package dev.kedge.api.status;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.Doc;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.webhooks.WebhookLag;
import java.util.List;

/** The tip, and the health checks. */
public record StatusRoutes(Snapshots snapshots, Snapshots forHealth, HealthThresholds thresholds) {

    @Doc("The check passed.")
    public record Health(String status) {}

    public List<Route> all() {
        return List.of(
                Route.get(
                        "/v1/tip",
                        "Status",
                        "The last block indexed, and the sync state",
                        List.of(),
                        IndexStatus.class,
                        (none, ticket) -> status(snapshots, ticket.caller())),
                Route.get(
                                "/health/live",
                                "Status",
                                "Whether the process answers",
                                List.of(),
                                Health.class,
                                (none, ticket) -> new Health("live"))
                        .forEveryone(),
                Route.get(
                                "/health/ready",
                                "Status",
                                "Whether the index is at the chain's tip; if not, 503 with the reason",
                                List.of(),
                                Health.class,
                                (none, ticket) -> ready(ticket.caller()))
                        .forEveryone());
    }

    /** The metrics read this, on the connection that requests never take. */
    public IndexStatus status() {
        return status(forHealth, Caller.OPERATOR);
    }

    public List<WebhookLag> webhooks() {
        return forHealth.readUnfinished(WebhookLag::all);
    }

    private IndexStatus status(Snapshots from, Caller caller) {
        return from.readUnfinished(caller, snapshot -> IndexStatus.of(snapshot, thresholds));
    }

    private Health ready(Caller caller) {
        String reason = status(forHealth, caller).sync().reason();
        if (reason != null) {
            throw new Problem(Problem.Code.NOT_READY, reason);
        }
        return new Health("ready");
    }
}
