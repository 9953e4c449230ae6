package dev.kedge.simulator.chain;

/** What a transaction or an output may have, with its odds on a mainnet-like, a small and a calibrated chain. */
enum Feature {
    FRESH_ADDRESS(0.35, 0.1, 0.38),
    BUSIEST_KEY_ELSEWHERE(0.03, 0.15, 0.03),
    NEVER_SPENT(0.1, 0.15, 0.01),
    SPENT_LATE(0.25, 0.25, 0.25),
    LOCK(0.17, 0.25, 0.35),
    UNLOCK(0.33, 0.35, 0.2),
    /** The odds of this and of the next two apply only to a transaction that unlocks an output. */
    FAILURE(0.01, 0.4, 0.002),
    SCRIPT_BY_REFERENCE(0.63, 0.6, 1),
    INPUT_AS_COLLATERAL(0.3, 0.3, 0.8),
    PUBLISH_SCRIPT(0.004, 0.05, 0.0005),
    MINT(0.09, 0.3, 0.02),
    /** These odds apply only to a transaction that moves assets. */
    BURN(0.02, 0.3, 0.1),
    REMINT(0.04, 0.3, 0.04),
    ODD_NAME(0.02, 0.35, 0.02),
    METADATA(0.22, 0.2, 0.13),
    STAKE_CERTIFICATE(0.04, 0.3, 0.03),
    OPERATOR_CERTIFICATE(0.005, 0.15, 0.002),
    WITHDRAWAL(0.06, 0.2, 0.16),
    VOTE(0.005, 0.2, 0.002),
    /** A certificate, proposal or vote that is owed. An epoch has few of those, so on a busy chain this mostly adds nothing. */
    GOVERNANCE_DUTY(0.15, 0.4, 0.002),
    TTL(0.85, 0.55, 0.84),
    VALID_FROM(0.2, 0.2, 0.3);

    private final double mainnet;
    private final double small;
    private final double calibrated;

    Feature(double mainnet, double small, double calibrated) {
        this.mainnet = mainnet;
        this.small = small;
        this.calibrated = calibrated;
    }

    double odds(ChainShape shape) {
        return switch (shape.traffic()) {
            case MAINNET_LIKE -> mainnet;
            case SMALL -> small;
            case MAINNET_CALIBRATED -> calibrated;
        };
    }
}
