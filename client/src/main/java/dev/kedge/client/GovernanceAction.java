package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Proposal} that took effect, with that record's fields from {@code index} to {@code constitution}, and what has become of it.
 *
 * @param status {@code open}, {@code ratified}, {@code enacted}, {@code expired} or {@code dropped}. Each but the first has the epoch at whose start it came.
 * @param expiresAfter the last epoch in which it can be voted on
 * @param until the block that it is as of; null in a list
 */
public record GovernanceAction(
        String tx,
        BlockReference block,
        int index,
        String action,
        String actionId,
        String type,
        BigInteger deposit,
        @Nullable String returnAddress,
        Anchor anchor,
        @Nullable String previousAction,
        @Nullable String guardrailsScript,
        @Nullable JsonNode parameters,
        @Nullable String protocolVersion,
        @Nullable List<Withdrawal> withdrawals,
        Proposal.@Nullable CommitteeChange committee,
        @Nullable Anchor constitution,
        String status,
        long proposedEpoch,
        long expiresAfter,
        @Nullable Long ratifiedEpoch,
        @Nullable Long enactedEpoch,
        @Nullable Long expiredEpoch,
        @Nullable Long droppedEpoch,
        Tally tally,
        @Nullable BlockReference until)
        implements Row {

    @Override
    public long slot() {
        return block.slot();
    }
}
