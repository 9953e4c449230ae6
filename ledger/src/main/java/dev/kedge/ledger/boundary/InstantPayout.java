package dev.kedge.ledger.boundary;

import dev.kedge.ledger.model.InstantPayee;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.Payer;
import java.util.Map;
import java.util.SortedMap;

/** The ledger's rule MIR: it pays the epoch's instant rewards to the accounts that are registered, or none if either pot is short. */
record InstantPayout(LedgerState state, long position) {
    void run() {
        SortedMap<InstantPayee, Long> due = state.copyOf(Book.INSTANT_REWARDS);
        due.keySet().removeIf(payee -> state.accounts().findRegistered(payee.account()) == Accounts.NONE);
        long transfer = state.get(Figure.TRANSFER_TO_TREASURY);
        if (sum(due, false) <= state.get(Figure.RESERVES) - transfer
                && sum(due, true) <= state.get(Figure.TREASURY) + transfer) {
            state.move(Figure.RESERVES, Figure.TREASURY, transfer);
            state.add(Figure.RESERVES, -sum(due, false));
            state.add(Figure.TREASURY, -sum(due, true));
            Payer payer = new Payer(state, position);
            due.forEach((payee, lovelace) -> payer.pay(
                    payee.account(),
                    payee.fromTreasury() ? RewardType.TREASURY : RewardType.RESERVES,
                    null,
                    state.epoch(),
                    lovelace));
        }
        state.removeIf(Book.INSTANT_REWARDS, payee -> true);
        state.set(Figure.TRANSFER_TO_TREASURY, 0);
    }

    private static long sum(Map<InstantPayee, Long> due, boolean fromTreasury) {
        return due.entrySet().stream()
                .filter(reward -> reward.getKey().fromTreasury() == fromTreasury)
                .mapToLong(Map.Entry::getValue)
                .sum();
    }
}
