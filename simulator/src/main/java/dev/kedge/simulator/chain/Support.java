package dev.kedge.simulator.chain;

import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.Ballot.Choice;
import org.jspecify.annotations.Nullable;

/** How the leading voters take a proposal. It follows from the end of the proposal's URL, so no fork changes it and a user can choose it. */
enum Support {
    BACKED(""),
    OPPOSED("#oppose"),
    NEGLECTED("#neglect");

    final String urlEnding;

    Support(String urlEnding) {
        this.urlEnding = urlEnding;
    }

    static Support askedBy(String url) {
        if (url.endsWith(OPPOSED.urlEnding)) {
            return OPPOSED;
        }
        return url.endsWith(NEGLECTED.urlEnding) ? NEGLECTED : BACKED;
    }

    /** The vote of one of a body's leaders, or null if it casts none. The first never abstains, so a body always has a vote to count. */
    @Nullable
    Choice choiceOf(int seat, int leaders, ActionId action) {
        if (this == NEGLECTED) {
            return seat % 3 == 1 ? Choice.YES : null;
        }
        if (seat == 1 + Math.floorMod(action.tx().bytes()[0], leaders - 1)) {
            return Choice.ABSTAIN;
        }
        return this == BACKED ? Choice.YES : Choice.NO;
    }
}
