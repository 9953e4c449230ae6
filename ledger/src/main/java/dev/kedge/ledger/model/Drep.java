package dev.kedge.ledger.model;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Anchor;
import org.jspecify.annotations.Nullable;

/**
 * A DRep that is registered or once was.
 *
 * @param expiry the last epoch in which its votes count. The dormant epochs since the last proposal are not added yet.
 */
public record Drep(
        ChainPlace firstSeen,
        boolean registered,
        long deposit,
        long expiry,
        @Nullable Anchor anchor) implements Listed {
    public static Drep read(CborReader in) {
        return new Drep(
                ChainPlace.read(in), in.bool(), in.number(), Fields.signed(in), Fields.orNull(in, Anchor::read));
    }

    public void write(CborWriter out) {
        firstSeen.write(out);
        Fields.orNull(out.bool(registered).number(deposit).number(expiry), anchor, Fields::write);
    }

    /** Its expiry with the dormant epochs, which do not bring back a DRep that is inactive even with them. */
    public long expiryWith(long dormantEpochs, long epoch) {
        return registered && expiry + dormantEpochs >= epoch ? expiry + dormantEpochs : expiry;
    }

    /** Whether its vote and its stake count in a tally. */
    public boolean countsIn(long epoch) {
        return registered && epoch <= expiry;
    }

    public Drep expiringAfter(long epoch) {
        return new Drep(firstSeen, registered, deposit, epoch, anchor);
    }
}
