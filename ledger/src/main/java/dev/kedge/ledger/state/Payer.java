package dev.kedge.ledger.state;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.RewardType;
import org.jspecify.annotations.Nullable;

/**
 * Pays accounts at a boundary. The caller takes the lovelace out of its pot.
 *
 * @param position of the boundary
 */
public record Payer(LedgerState state, long position) {
    /** What an account that is not registered would have got goes to the treasury. */
    public void pay(Credential credential, RewardType type, @Nullable Credential pool, long earnedIn, long lovelace) {
        int account = state.accounts().findRegistered(credential);
        if (account == Accounts.NONE) {
            state.add(Figure.TREASURY, lovelace);
        } else if (lovelace != 0) {
            state.change(new Change.Pay(position, earnedIn, account, type, pool, lovelace));
        }
    }
}
