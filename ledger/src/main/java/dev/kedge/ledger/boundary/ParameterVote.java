package dev.kedge.ledger.boundary;

import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.HashMap;
import java.util.Map;

/** Before Conway, the parameters change when a quorum of the genesis keys has proposed the same update: the ledger's PPUP and NEWPP. */
record ParameterVote(LedgerState state, long quorum) {
    /** Returns the ending epoch's parameters with what was agreed for its end. */
    ProtocolParameters decide() {
        ProtocolParameters present = state.parameters();
        Map<ParameterUpdate, Integer> support = new HashMap<>();
        state.book(Book.UPDATES).forEach((voter, update) -> {
            if (voter.epoch() == state.epoch()) {
                support.merge(update, 1, Integer::sum);
            }
        });
        support.values().removeIf(keys -> keys < quorum);
        ProtocolParameters agreed =
                support.size() == 1 ? present.with(support.keySet().iterator().next()) : present;
        // The ledger ignores an update that fails this check, although a header is no part of a body.
        ProtocolParameters next =
                agreed.maxTxSize() + agreed.maxBlockHeaderSize() < agreed.maxBlockBodySize() ? agreed : present;

        state.removeIf(Book.UPDATES, voter -> voter.epoch() <= state.epoch());
        // The proposals for the next epoch are all dropped if one has a version that can no longer follow.
        if (state.book(Book.UPDATES).values().stream()
                .map(ParameterUpdate::version)
                .anyMatch(version -> version != null && !version.canFollow(next.version()))) {
            state.removeIf(Book.UPDATES, voter -> true);
        }
        return next;
    }
}
