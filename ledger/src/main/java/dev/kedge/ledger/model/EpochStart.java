package dev.kedge.ledger.model;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import org.jspecify.annotations.Nullable;

/**
 * An epoch as the ledger entered it.
 *
 * @param firstSeen at the first block of this epoch or a later one. Each boundary that the block crosses has a position of its own.
 * @param activeStake null in the first epoch, for which no snapshot was taken
 */
public record EpochStart(
        ChainPlace firstSeen, Era era, Pots pots, @Nullable Long activeStake) implements Listed {
    public static EpochStart read(CborReader in) {
        return new EpochStart(
                ChainPlace.read(in), Era.ofNumber(in.number()), Pots.read(in), Fields.orNull(in, CborReader::number));
    }

    public void write(CborWriter out) {
        firstSeen.write(out);
        pots.write(out.number(era.number()));
        Fields.orNull(out, activeStake);
    }
}
