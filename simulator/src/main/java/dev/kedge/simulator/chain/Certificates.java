package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.Arrays;
import java.util.List;

/** Certificates of every Conway kind. Deposits are zero, and what is registered is not tracked. */
record Certificates(Dice dice, Population population) {
    /** These are the kinds' numbers in the ledger's CDDL. A common kind is listed more than once, so that it is drawn more often. */
    private static final List<Integer> STAKE_KINDS = List.of(0, 1, 2, 2, 2, 2, 7, 8, 9, 9, 9, 10, 11, 12, 13);

    private static final List<Integer> OPERATOR_KINDS = List.of(3, 4, 14, 15, 16, 17, 18);
    private static final int ABSTAIN = 2;
    private static final int NO_CONFIDENCE = 3;
    private static final int RATIONAL_TAG = 30;

    void addTo(Draft draft, long epoch) {
        if (dice.has(Feature.STAKE_CERTIFICATE)) {
            Signer stake = population.staker(dice);
            stake.sign(draft.witnesses);
            byte[] first = ofStake(stake.credential());
            byte[] second = dice.chance(0.3) ? ofStake(stake.credential()) : first;
            draft.builder.certificate(first);
            // Certificates are a set.
            if (!Arrays.equals(first, second)) {
                draft.builder.certificate(second);
            }
        }
        if (dice.has(Feature.OPERATOR_CERTIFICATE)) {
            draft.builder.certificate(ofOperator(draft.witnesses, epoch).toBytes());
        }
    }

    private byte[] ofStake(Credential stake) {
        int kind = dice.any(STAKE_KINDS);
        boolean toPool = kind == 2 || kind == 10 || kind == 11 || kind == 13;
        boolean toDrep = kind == 9 || kind == 10 || kind == 12 || kind == 13;
        boolean deposit = kind == 7 || kind == 8 || kind >= 11;
        CborWriter out = new CborWriter()
                .array(2 + (toPool ? 1 : 0) + (toDrep ? 1 : 0) + (deposit ? 1 : 0))
                .number(kind)
                .raw(stake.cbor());
        if (toPool) {
            out.bytes(dice.popular(population.pools).credential().hash());
        }
        if (toDrep) {
            switch (dice.below(6)) {
                case 0 -> out.array(1).number(ABSTAIN);
                case 1 -> out.array(1).number(NO_CONFIDENCE);
                default -> out.raw(dice.popular(population.dreps).credential().cbor());
            }
        }
        return (deposit ? out.number(0) : out).toBytes();
    }

    private CborWriter ofOperator(Witnesses witnesses, long epoch) {
        int kind = dice.any(OPERATOR_KINDS);
        List<? extends Signer> operators =
                kind <= 4 ? population.pools : kind <= 15 ? population.coldCommittee : population.dreps;
        Signer operator = dice.popular(operators);
        operator.sign(witnesses);
        Credential who = operator.credential();
        CborWriter out = new CborWriter();
        return switch (kind) {
            case 3 -> poolParameters(out.array(10).number(kind).bytes(who.hash()), witnesses);
            case 4 -> out.array(3).number(kind).bytes(who.hash()).number(epoch + 1 + dice.below(5));
            case 14 ->
                out.array(3)
                        .number(kind)
                        .raw(who.cbor())
                        .raw(dice.any(population.hotCommittee).credential().cbor());
            case 16 -> out.array(4).number(kind).raw(who.cbor()).number(0).raw(Words.anchorOrNull(dice));
            case 17 -> out.array(3).number(kind).raw(who.cbor()).number(0);
            default -> out.array(3).number(kind).raw(who.cbor()).raw(Words.anchorOrNull(dice));
        };
    }

    private CborWriter poolParameters(CborWriter out, Witnesses witnesses) {
        Signer rewarded = dice.popular(population.stakes);
        Signer owner = rewarded instanceof Key ? rewarded : population.stakes.get(0);
        owner.sign(witnesses);
        out.bytes(dice.bytes(Hash.SIZE))
                .number(dice.magnitude(1, 1_000_000) * Payout.ADA)
                .number(170 * Payout.ADA);
        out.tag(RATIONAL_TAG).array(2).number(1).number(dice.between(20, 100));
        out.bytes(Holder.rewardAddress(rewarded.credential()))
                .array(1)
                .bytes(owner.credential().hash());
        out.array(1).array(3).number(1).number(3001).text("relay.pool.invalid");
        return out.raw(Words.anchorOrNull(dice));
    }
}
