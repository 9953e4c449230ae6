package dev.kedge.ledger.boundary;

import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.Payer;
import java.util.BitSet;

/** The ledger's rule POOLREAP: pools take up the terms that they registered again with, and then those that are due retire. */
record PoolTurnover(LedgerState state, long position) {
    void enter(long epoch) {
        BitSet retired = new BitSet();
        state.copyOf(Book.POOLS).forEach((id, before) -> {
            Pool pool = before.entering(epoch);
            state.put(Book.POOLS, id, pool);
            if (pool.retired() && !before.retired()) {
                retired.set(pool.number());
                state.add(Figure.DEPOSITS, -pool.deposit());
                new Payer(state, position)
                        .pay(pool.terms().rewardAccount(), RewardType.REFUND, id, epoch, pool.deposit());
            }
        });
        Accounts accounts = state.accounts();
        for (int account :
                accounts.select(each -> accounts.pool(each) != Accounts.NONE && retired.get(accounts.pool(each)))) {
            state.change(new Change.DelegateStake(
                    new ChainPlace(position, 0), account, accounts.pool(account), Accounts.NONE));
        }
    }
}
