package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What one transaction has read in the ledger. After a fork, it is valid again only if all of that is still so. */
final class Facts {
    private final LedgerState ledger;
    private final List<BooleanSupplier> reliedOn = new ArrayList<>();

    Facts(LedgerState ledger) {
        this.ledger = ledger;
    }

    /** For what only sways a choice, and does not make the transaction valid or invalid. */
    LedgerState unrecorded() {
        return ledger;
    }

    boolean is(Predicate<LedgerState> fact) {
        boolean then = fact.test(ledger);
        reliedOn.add(() -> fact.test(ledger) == then);
        return then;
    }

    long number(ToLongFunction<LedgerState> fact) {
        long then = fact.applyAsLong(ledger);
        reliedOn.add(() -> fact.applyAsLong(ledger) == then);
        return then;
    }

    <T> T value(Function<LedgerState, T> fact) {
        T then = fact.apply(ledger);
        reliedOn.add(() -> fact.apply(ledger).equals(then));
        return then;
    }

    /** For what the caller has seen to hold. */
    void relyOn(Predicate<LedgerState> fact) {
        reliedOn.add(() -> fact.test(ledger));
    }

    long lovelace(Function<ProtocolParameters, BigInteger> parameter) {
        return number(state -> parameter.apply(state.parameters()).longValueExact());
    }

    /** One of the options that fit, favouring the first; null if none does. */
    <T> @Nullable T popular(Dice dice, List<T> options, Predicate<T> fits) {
        List<T> fitting = options.stream().filter(fits).toList();
        if (fitting.isEmpty()) {
            return null;
        }
        T chosen = dice.popular(fitting);
        reliedOn.add(() -> fits.test(chosen));
        return chosen;
    }

    boolean isRegistered(Credential staker) {
        return is(state -> state.accounts().findRegistered(staker) != Accounts.NONE);
    }

    long balance(Credential staker) {
        return number(state -> {
            int account = state.accounts().findRegistered(staker);
            return account == Accounts.NONE ? 0 : state.accounts().balance(account);
        });
    }

    boolean stillHold() {
        return reliedOn.stream().allMatch(BooleanSupplier::getAsBoolean);
    }
}
