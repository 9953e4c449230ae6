package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change of where a stake credential delegates.
 *
 * @param target null when it deregisters, abstains or votes no confidence
 * @param certificate the place in its transaction of the certificate that made it
 */
public record Delegation(
        int certificate,
        Credential staker,
        Log log,
        @Nullable Credential target,
        Stance stance) {

    /** Each credential has one log of each. The numbers are stored. */
    public enum Log {
        POOL(0),
        DREP(1);

        private final short number;

        Log(int number) {
            this.number = (short) number;
        }

        public short number() {
            return number;
        }
    }

    /** The two DReps that have no credential, by their numbers in the ledger's CDDL. */
    public enum Stance {
        NONE(0),
        ABSTAIN(2),
        NO_CONFIDENCE(3);

        private final short number;

        Stance(int number) {
            this.number = (short) number;
        }

        public short number() {
            return number;
        }

        public static Stance ofNumber(long number) {
            return number == ABSTAIN.number ? ABSTAIN : number == NO_CONFIDENCE.number ? NO_CONFIDENCE : NONE;
        }
    }

    public static List<Delegation> in(Certificate certificate, int place) {
        List<Delegation> changes = new ArrayList<>(2);
        for (Mention mention : certificate.mentions()) {
            Credential staker = mention.credential();
            switch (mention.relation()) {
                case STAKE_DELEGATION ->
                    changes.add(new Delegation(
                            place, staker, Log.POOL, certificate.named(Relation.DELEGATION_TARGET), Stance.NONE));
                case DREP_DELEGATION ->
                    changes.add(new Delegation(
                            place,
                            staker,
                            Log.DREP,
                            certificate.named(Relation.DREP_DELEGATION_TARGET),
                            certificate.stance()));
                case STAKE_DEREGISTRATION ->
                    Arrays.stream(Log.values())
                            .forEach(log -> changes.add(new Delegation(place, staker, log, null, Stance.NONE)));
                default -> {}
            }
        }
        return changes;
    }
}
