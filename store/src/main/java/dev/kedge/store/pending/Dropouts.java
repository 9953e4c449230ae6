package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** Goes through the pending transactions in their order of arrival, and finds those that can no longer get into a block. */
final class Dropouts {
    private final Map<Hash, String> reasons = new LinkedHashMap<>();
    private final Set<Hash> staying = new HashSet<>();
    private final Set<OutputRef> consumed = new HashSet<>();

    private Dropouts() {}

    /**
     * Gives the reason for each, by its hash.
     *
     * @param ownReason gives one that lies in a transaction alone, if there is any
     * @param isGone whether an output that it names is neither in the UTxO set nor still to come. It is not asked about a pending one's.
     */
    static Map<Hash, String> among(
            List<Waiting> pending,
            Function<Waiting, Optional<String>> ownReason,
            BiPredicate<Waiting, OutputRef> isGone) {
        Dropouts found = new Dropouts();
        for (Waiting tx : pending) {
            ownReason
                    .apply(tx)
                    .or(() -> tx.named().stream()
                            .flatMap(input -> found.lossOf(tx, input, isGone).stream())
                            .findFirst())
                    .ifPresentOrElse(reason -> found.reasons.put(tx.hash(), reason), () -> found.keep(tx));
        }
        return found.reasons;
    }

    private Optional<String> lossOf(Waiting tx, OutputRef input, BiPredicate<Waiting, OutputRef> isGone) {
        if (reasons.containsKey(input.tx())) {
            return Optional.of("It depends on transaction " + input.tx() + ", which was dropped.");
        }
        boolean isLost = consumed.contains(input) || (!staying.contains(input.tx()) && isGone.test(tx, input));
        return isLost
                ? Optional.of("It lost its input " + input + ": another transaction spent that, or a fork undid it.")
                : Optional.empty();
    }

    private void keep(Waiting tx) {
        staying.add(tx.hash());
        consumed.addAll(tx.consumes());
    }
}
