package dev.kedge.query.coverage;

import dev.kedge.cardano.chain.Origin;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether an index has a ledger to answer from.
 *
 * @param reason why it has none; null while it is following
 */
public record LedgerStatus(State state, @Nullable String reason) {
    /** It is stopped after a failed check, and absent on an index that lacks some of the chain. */
    public enum State {
        FOLLOWING,
        STOPPED,
        ABSENT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Only an index of the whole chain is asked why its ledger has stopped. */
    public static LedgerStatus of(Origin origin, Supplier<Optional<String>> fault) {
        if (origin.partial() || origin.matched()) {
            return new LedgerStatus(
                    State.ABSENT,
                    origin.partial()
                            ? "This index starts mid-chain, and a ledger needs every block since genesis"
                            : "This index keeps only the transactions of some keys (--match), and a ledger needs them all");
        }
        return fault.get()
                .map(reason -> new LedgerStatus(State.STOPPED, reason))
                .orElse(new LedgerStatus(State.FOLLOWING, null));
    }

    public boolean isFollowing() {
        return state == State.FOLLOWING;
    }
}
