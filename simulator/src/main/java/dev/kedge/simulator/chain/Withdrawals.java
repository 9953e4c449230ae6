package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.LedgerState;
import java.util.HashMap;
import java.util.Map;

/** Withdrawals of an account's whole balance. As on mainnet, many are of nothing. */
final class Withdrawals {
    private static final double BY_BUSIEST = 0.06;
    private static final int TRIES = 8;

    private final Dice dice;
    private final Population population;
    private final Map<Credential, Signer> signers = new HashMap<>();

    Withdrawals(Dice dice, Population population) {
        this.dice = dice;
        this.population = population;
        population.founders.forEach(founder -> remember(founder.owner()));
    }

    /** It may withdraw later, once the ledger allows that. */
    void remember(Signer staker) {
        signers.put(staker.credential(), staker);
    }

    void addTo(Draft draft) {
        if (!dice.has(Feature.WITHDRAWAL) || (dice.chance(BY_BUSIEST) && empty(draft, population.busiestStake))) {
            return;
        }
        LedgerState ledger = draft.facts.unrecorded();
        for (int left = TRIES; left > 0; left--) {
            Credential account =
                    ledger.accounts().credential(dice.below(ledger.accounts().size()));
            Signer staker = signers.get(account);
            if (staker != null && mayWithdraw(ledger, account) && empty(draft, staker)) {
                return;
            }
        }
    }

    /** False if the account may not withdraw, or the transaction has its one withdrawal already. */
    static boolean empty(Draft draft, Signer staker) {
        Credential account = staker.credential();
        if (draft.withdrawer() != null || !draft.facts.is(ledger -> mayWithdraw(ledger, account))) {
            return false;
        }
        draft.withdraw(staker, draft.facts.balance(account));
        return true;
    }

    /** From protocol version 10 on, a key must have delegated its vote. */
    private static boolean mayWithdraw(LedgerState ledger, Credential staker) {
        int account = ledger.accounts().findRegistered(staker);
        return account != Accounts.NONE
                && (staker.isScript() || ledger.accounts().drep(account) != null);
    }
}
