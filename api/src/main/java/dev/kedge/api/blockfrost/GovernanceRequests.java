package dev.kedge.api.blockfrost;

import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.outputs.LoadedTx;
import io.javalin.http.Context;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** No route under /governance is served, but a request that Blockfrost would find wrong is told so. */
final class GovernanceRequests {
    private static final Pattern OF_A_MEMBER = Pattern.compile("committee/([^/]+)/votes");
    private static final Pattern OF_A_PROPOSAL =
            Pattern.compile("proposals/(gov_action1\\w+|\\p{XDigit}{64}/\\d+)(/\\w+)?");
    private static final Pattern PAGED = Pattern.compile("dreps|proposals|.*/(votes|updates|delegators|withdrawals)");

    private GovernanceRequests() {}

    /** Takes the path below /governance. */
    static void check(RouteFactory route, Context request, Ticket ticket, String path) {
        if (PAGED.matcher(path).matches()) {
            Paging.of(QueryString.of(request));
        }
        Matcher member = OF_A_MEMBER.matcher(path);
        if (member.matches()
                && (!member.group(1).matches("cc_(hot|cold)1\\w+")
                        || CredentialSpelling.parse(member.group(1)).isEmpty())) {
            throw RequestText.malformed("committee member", member.group(1), "cc_hot1… or cc_cold1…");
        }
        Matcher proposal = OF_A_PROPOSAL.matcher(path);
        if (proposal.matches()) {
            ActionId action = ActionId.parse(proposal.group(1).replace('/', '#'))
                    .orElseThrow(() -> RequestText.malformed(
                            "proposal", proposal.group(1), "gov_action1…, or a transaction's hash and an index"));
            route.read(request, ticket, call -> proposer(call, action).orElseThrow(() -> call.notFound("proposal")));
        }
    }

    private static Optional<Transaction> proposer(Call call, ActionId action) {
        return call.shown()
                .transaction(action.tx(), call.until())
                .map(row -> LoadedTx.first(call.snapshot(), List.of(row), false)
                        .get(0)
                        .tx())
                .filter(tx -> tx.valid()
                        && action.index() < tx.rareFields().proposals().size());
    }
}
