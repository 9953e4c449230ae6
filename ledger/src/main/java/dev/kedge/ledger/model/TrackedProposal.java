package dev.kedge.ledger.model;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A proposal, and what has become of it.
 *
 * @param expiresAfter the last epoch in which it can be voted on
 * @param tally as counted at the last boundary that it reached open, or null before the first
 * @param ratifiedIn the epoch at whose start it had the votes. It is enacted at the start of the next.
 * @param expiredIn the epoch at whose start it had run out of time. It is removed at the start of the next.
 * @param removedIn the epoch at whose start it left the ledger, and its deposit was paid back
 */
public record TrackedProposal(
        ChainPlace firstSeen,
        Proposal proposal,
        long proposedIn,
        long expiresAfter,
        @Nullable Tally tally,
        @Nullable Long ratifiedIn,
        @Nullable Long expiredIn,
        @Nullable Long removedIn)
        implements Listed {
    /** A proposal is dropped when the one that it builds on expires, or when a rival of it or of that one is enacted. */
    public enum Status {
        OPEN,
        RATIFIED,
        ENACTED,
        EXPIRED,
        DROPPED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** It copies the proposal, so that it does not keep a whole transaction in memory. */
    public static TrackedProposal opening(ChainPlace place, Proposal proposal, long epoch, long lifetime) {
        return new TrackedProposal(
                place,
                Proposal.read(new CborReader(proposal.cbor().copy())),
                epoch,
                epoch + lifetime,
                null,
                null,
                null,
                null);
    }

    public static TrackedProposal read(CborReader in) {
        return new TrackedProposal(
                ChainPlace.read(in),
                Proposal.read(in),
                in.number(),
                in.number(),
                Fields.orNull(in, Tally::read),
                Fields.orNull(in, CborReader::number),
                Fields.orNull(in, CborReader::number),
                Fields.orNull(in, CborReader::number));
    }

    public void write(CborWriter out) {
        firstSeen.write(out);
        Fields.orNull(out.raw(proposal.cbor()).number(proposedIn).number(expiresAfter), tally, Tally::write);
        Fields.orNull(out, ratifiedIn);
        Fields.orNull(out, expiredIn);
        Fields.orNull(out, removedIn);
    }

    public GovernanceAction action() {
        return proposal.action();
    }

    public Credential returnAccount() {
        return requireNonNull(proposal.returnAccount().stake(), "a proposal's return account is no stake address");
    }

    public long deposit() {
        return proposal.deposit().longValueExact();
    }

    /** Whether the ledger still holds it and its deposit. */
    public boolean isHeld() {
        return removedIn == null;
    }

    public Status status() {
        if (ratifiedIn != null) {
            return isHeld() ? Status.RATIFIED : Status.ENACTED;
        }
        if (expiredIn != null) {
            return Status.EXPIRED;
        }
        return isHeld() ? Status.OPEN : Status.DROPPED;
    }

    /** The proposal after the count at the start of this epoch. */
    public TrackedProposal counted(long epoch, Tally count, boolean ratified) {
        return new TrackedProposal(
                firstSeen,
                proposal,
                proposedIn,
                expiresAfter,
                count,
                ratified ? epoch : null,
                !ratified && expiresAfter < epoch ? epoch : null,
                null);
    }

    public TrackedProposal removed(long epoch) {
        return new TrackedProposal(firstSeen, proposal, proposedIn, expiresAfter, tally, ratifiedIn, expiredIn, epoch);
    }
}
