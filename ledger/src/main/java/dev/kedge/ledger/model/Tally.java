package dev.kedge.ledger.model;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the three bodies stand on a proposal. The committee is counted in members, and the others in lovelace. */
public record Tally(Count committee, Count dreps, Count pools) {
    /**
     * How one body stands.
     *
     * @param no with those who have not voted, where the ledger counts them so
     * @param hasSay whether this kind of action needs the body at all
     * @param threshold the share of yes among yes and no that it needs; null where no share is enough, or the body has no say
     */
    public record Count(
            long yes,
            long no,
            long abstain,
            boolean hasSay,
            @Nullable Ratio threshold) {
        public boolean accepts() {
            if (!hasSay || threshold == null) {
                return !hasSay;
            }
            // With no votes to count, the share is zero.
            BigInteger counted = BigInteger.valueOf(Math.max(1, yes + no));
            return BigInteger.valueOf(yes)
                            .multiply(threshold.denominator())
                            .compareTo(counted.multiply(threshold.numerator()))
                    >= 0;
        }

        private static Count read(CborReader in) {
            return new Count(in.number(), in.number(), in.number(), in.bool(), Fields.orNull(in, Ratio::read));
        }

        private void write(CborWriter out) {
            Fields.orNull(out.number(yes).number(no).number(abstain).bool(hasSay), threshold, Fields::write);
        }
    }

    public static Tally read(CborReader in) {
        return new Tally(Count.read(in), Count.read(in), Count.read(in));
    }

    public void write(CborWriter out) {
        List.of(committee, dreps, pools).forEach(count -> count.write(out));
    }

    public boolean isAccepted() {
        return committee.accepts() && dreps.accepts() && pools.accepts();
    }
}
