package dev.kedge.simulator.chain;

/** What a transaction or an output may have, with its odds on a mainnet-like chain and on a small one. */
enum Feature {
    FRESH_ADDRESS(0.35, 0.1),
    BUSIEST_KEY_ELSEWHERE(0.03, 0.15),
    NEVER_SPENT(0.1, 0.15),
    SPENT_LATE(0.25, 0.25),
    LOCK(0.17, 0.25),
    UNLOCK(0.33, 0.35),
    /** Of those that unlock. */
    FAILURE(0.01, 0.4),
    /** Of those that unlock. */
    SCRIPT_BY_REFERENCE(0.63, 0.6),
    PUBLISH_SCRIPT(0.004, 0.05),
    MINT(0.09, 0.3),
    /** Of those that move assets. */
    BURN(0.02, 0.3),
    REMINT(0.04, 0.3),
    ODD_NAME(0.02, 0.35),
    METADATA(0.22, 0.2),
    STAKE_CERTIFICATE(0.04, 0.3),
    OPERATOR_CERTIFICATE(0.005, 0.15),
    WITHDRAWAL(0.06, 0.2),
    VOTE(0.005, 0.2),
    TTL(0.85, 0.55),
    VALID_FROM(0.2, 0.2);

    private final double mainnet;
    private final double small;

    Feature(double mainnet, double small) {
        this.mainnet = mainnet;
        this.small = small;
    }

    double odds(ChainShape shape) {
        return shape.small() ? small : mainnet;
    }
}
