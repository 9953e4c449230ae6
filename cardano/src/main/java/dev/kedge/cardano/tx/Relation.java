package dev.kedge.cardano.tx;

import java.util.Arrays;

/** How a transaction touches a key. Bits 0 to 24 are Carp's, so that both APIs read one table. */
public enum Relation {
    WITNESS(0),
    INPUT(1),
    OUTPUT(2),
    STAKE_DEREGISTRATION(3),
    STAKE_DELEGATION(4),
    STAKE_REGISTRATION(5),
    DELEGATION_TARGET(6),
    POOL_OWNER(7),
    POOL_OPERATOR(8),
    POOL_REWARD(9),
    MIR_RECIPIENT(10),
    WITHDRAWAL(11),
    REQUIRED_SIGNER(12),
    IN_NATIVE_SCRIPT(13),
    UNUSED_INPUT(14),
    UNUSED_INPUT_STAKE(15),
    INPUT_STAKE(16),
    OUTPUT_STAKE(17),
    UNUSED_OUTPUT(18),
    UNUSED_OUTPUT_STAKE(19),
    REFERENCE_INPUT(20),
    REFERENCE_INPUT_STAKE(21),
    DREP_DELEGATION(22),
    DREP_DELEGATION_TARGET(23),
    DREP_OPERATION(24),
    VOTE(25),
    /** Either credential of a certificate that authorises or resigns a committee member. */
    COMMITTEE(26),
    /** The transaction mints or burns the asset, or an asset of the policy. */
    MINT(27),
    /** The return account or a grantee of a proposal. It is kept apart from the histories, which released cursors rest on. */
    PROPOSAL(28);

    private final int bit;

    Relation(int number) {
        bit = 1 << number;
    }

    public int bit() {
        return bit;
    }

    public static int mask(Relation... relations) {
        return Arrays.stream(relations).mapToInt(Relation::bit).reduce(0, (a, b) -> a | b);
    }

    /** Turns a relation to an address into the matching relation to its stake credential. */
    public Relation ofStakePart() {
        return switch (this) {
            case INPUT -> INPUT_STAKE;
            case OUTPUT -> OUTPUT_STAKE;
            case UNUSED_INPUT -> UNUSED_INPUT_STAKE;
            case UNUSED_OUTPUT -> UNUSED_OUTPUT_STAKE;
            case REFERENCE_INPUT -> REFERENCE_INPUT_STAKE;
            default -> this;
        };
    }
}
