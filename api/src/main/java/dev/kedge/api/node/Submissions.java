package dev.kedge.api.node;

import dev.kedge.api.http.Rejected;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Hash;
import dev.kedge.node.LocalNode;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.Context;

/** Hands callers' transactions to the node. */
public record Submissions(NodeGateway gateway, Snapshots snapshots) {

    /** Gives the transaction's hash once it is in the node's mempool. */
    public Hash submit(Context request, Ticket ticket) {
        byte[] body = RequestText.body(request);
        if (!ticket.viewer().maySubmit()) {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "This caller may not submit transactions. The operator can allow it with `submit: true` in the access rules.");
        }
        gateway.requireNode("send the transaction to");
        PostedTransaction posted = PostedTransaction.of(body);
        LocalNode.Verdict verdict = gateway.seeThrough(ticket.caller(), node -> node.submit(posted.cbor()));
        if (verdict instanceof LocalNode.Verdict.Rejected rejected) {
            throw new Rejected(
                    "The node rejected transaction " + posted.hash() + ". "
                            + rejected.reason().words()
                            + (rejected.reason().failures().isEmpty()
                                    ? SpentInputs.inWords(snapshots, ticket, posted)
                                    : ""),
                    rejected.reason());
        }
        if (verdict instanceof LocalNode.Verdict.Undecodable) {
            throw new Rejected(
                    "The node hung up on transaction " + posted.hash()
                            + ", as it does on bytes that are not a transaction of its era. Build it with an SDK that knows the present era.",
                    null);
        }
        if (verdict instanceof LocalNode.Verdict.Unknown unknown) {
            throw gateway.unavailable(
                    unknown.trouble(),
                    "It may or may not have taken transaction " + posted.hash()
                            + ". Sending the same bytes again is safe; before you build another, look for this one on the chain.");
        }
        return posted.hash();
    }
}
