package dev.kedge.ledger.staking;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The epochs in which a network may have reached protocol version 10. No block states it, and only the ledger or a node knows whether the votes
 * for a hard fork carried enough stake.
 *
 * @param latest equal to {@code earliest} where the epoch is known, and {@link #NEVER} where version 10 may never start
 */
public record Version10(long earliest, long latest) {
    public static final long NEVER = Long.MAX_VALUE;
    public static final Version10 FROM_THE_START = new Version10(0, 0);

    private static final int VERSION = 10;
    private static final int YES = 1;
    /** The votes of one epoch are counted during the next, and what they ratify is enacted at its end. */
    private static final int EPOCHS_UNTIL_ENACTED = 2;

    public static boolean isReachedBy(ProtocolParameters parameters) {
        return parameters.version().major() >= VERSION;
    }

    /** Takes the ledger's parameters in order, each with the epoch from which they hold. */
    public static Version10 among(Collection<ProtocolParameters> changes) {
        long epoch = changes.stream()
                .filter(Version10::isReachedBy)
                .mapToLong(ProtocolParameters::epoch)
                .findFirst()
                .orElse(NEVER);
        return new Version10(epoch, epoch);
    }

    /** The transaction's proposals that would bring version 10 or a later one. */
    public static List<ActionId> hardForksIn(Transaction tx) {
        List<Proposal> proposals = tx.rareFields().proposals();
        return IntStream.range(0, proposals.size())
                .filter(index -> proposals.get(index).action() instanceof GovernanceAction.HardFork fork
                        && fork.major() >= VERSION)
                .mapToObj(index -> new ActionId(tx.hash(), index))
                .toList();
    }

    public static boolean isAPoolsYes(Vote vote) {
        return vote.role() == CredentialSpelling.Role.POOL && vote.choice() == YES;
    }

    /** A hard fork cannot pass before a pool has voted for it. It takes the epoch of the first such vote, if there was one. */
    public Version10 afterFirstYes(Optional<Long> epoch) {
        long enacted = epoch.map(voted -> voted + EPOCHS_UNTIL_ENACTED).orElse(NEVER);
        return new Version10(Math.max(earliest, Math.min(latest, enacted)), latest);
    }
}
