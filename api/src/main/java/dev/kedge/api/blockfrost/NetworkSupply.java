package dev.kedge.api.blockfrost;

import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.query.Problem;
import dev.kedge.store.ledger.LedgerAt;
import java.util.Objects;

/**
 * The network's lovelace as of a block.
 *
 * @param total all that has left the reserves
 * @param activeStake in this epoch's snapshot
 */
record NetworkSupply(long max, long total, long activeStake) {
    static NetworkSupply of(LedgerAt ledger) {
        EpochStart start = ledger.get(Book.EPOCHS, ledger.epoch())
                .orElseThrow(
                        () -> new Problem(
                                Problem.Code.NOT_READY,
                                "The index is still in Byron, which has no treasury, reserves or stake. Try again once it has caught up."));
        // The ledger has checked that the pots make up the supply.
        long max = start.pots().all().sum() - ledger.figures().get(Figure.UNPAID_DEPOSITS);
        return new NetworkSupply(
                max, max - start.pots().reserves(), Objects.requireNonNullElse(start.activeStake(), 0L));
    }
}
