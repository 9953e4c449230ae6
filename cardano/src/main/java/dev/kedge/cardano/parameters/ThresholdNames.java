package dev.kedge.cardano.parameters;

import java.util.List;

/** What genesis files and cardano-cli call the voting thresholds, in the order in which the chain has them. */
public final class ThresholdNames {
    public static final List<String> OF_POOLS = List.of(
            "motionNoConfidence", "committeeNormal", "committeeNoConfidence", "hardForkInitiation", "ppSecurityGroup");

    public static final List<String> OF_DREPS = List.of(
            "motionNoConfidence",
            "committeeNormal",
            "committeeNoConfidence",
            "updateToConstitution",
            "hardForkInitiation",
            "ppNetworkGroup",
            "ppEconomicGroup",
            "ppTechnicalGroup",
            "ppGovGroup",
            "treasuryWithdrawal");

    private ThresholdNames() {}
}
