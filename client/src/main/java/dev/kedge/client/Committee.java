package dev.kedge.client;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The constitutional committee, and the constitution.
 *
 * @param threshold a fraction, such as 2/3; null if there is no committee: before Conway, and after a motion of no confidence
 * @param action the enacted one that last changed or dismissed it
 * @param constitution null before Conway
 * @param until the block that it is as of
 */
public record Committee(
        List<Member> members,
        @Nullable String threshold,
        @Nullable String action,
        @Nullable Constitution constitution,
        BlockReference until) {

    /**
     * A member, with its credentials by CIP-129.
     *
     * @param hot the credential that votes for it
     * @param status {@code active}, {@code unauthorized}, {@code resigned} or {@code expired}. Only an active one counts in a tally.
     * @param expiresAfter the last epoch of its term
     * @param anchor of its resignation
     */
    public record Member(
            String cold,
            @Nullable String hot,
            String status,
            long expiresAfter,
            @Nullable Anchor anchor) {}

    /** Its action is the one that enacted it, or null if it is that of the genesis file. */
    public record Constitution(
            Anchor anchor,
            @Nullable String guardrailsScript,
            @Nullable String action) {}
}
