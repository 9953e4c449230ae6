package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The votes so far on an open proposal, or those with which it ended. The committee is counted in members, and the others in lovelace. */
public record Tally(Count committee, Count dreps, Count pools) {

    /**
     * How one body stands.
     *
     * @param no with those that have not voted, where the ledger counts them as against
     * @param threshold the share of yes among yes and no that is needed, such as 2/3; null if the body has no say, or no share is enough
     * @param accepts whether it has reached its threshold, or has no say
     */
    public record Count(
            BigInteger yes,
            BigInteger no,
            BigInteger abstain,
            @Nullable String threshold,
            boolean hasSay,
            boolean accepts) {}
}
