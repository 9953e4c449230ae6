package dev.kedge.client;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The protocol parameters of one epoch, by the names that cardano-cli gives them. Fractions are exact, such as 3/1000. Those of
 * governance, and the fee of reference scripts, are null before Conway. So is a parameter that the era has dropped.
 * Before Alonzo the prices and limits of scripts are 0.
 *
 * @param costModels by language, from {@code PlutusV1} on
 * @param cbor in hex, the array of the era's parameters
 */
public record Parameters(
        long epoch,
        String era,
        BigInteger txFeePerByte,
        BigInteger txFeeFixed,
        long maxBlockBodySize,
        long maxTxSize,
        long maxBlockHeaderSize,
        BigInteger stakeAddressDeposit,
        BigInteger stakePoolDeposit,
        long poolRetireMaxEpoch,
        long stakePoolTargetNum,
        String poolPledgeInfluence,
        String monetaryExpansion,
        String treasuryCut,
        Version protocolVersion,
        BigInteger minPoolCost,
        @Nullable String decentralization,
        @Nullable String extraPraosEntropy,
        @Nullable BigInteger minUTxOValue,
        @Nullable BigInteger utxoCostPerWord,
        BigInteger utxoCostPerByte,
        Map<String, List<BigInteger>> costModels,
        Prices executionUnitPrices,
        Units maxTxExecutionUnits,
        Units maxBlockExecutionUnits,
        long maxValueSize,
        long collateralPercentage,
        long maxCollateralInputs,
        @Nullable PoolThresholds poolVotingThresholds,
        @Nullable DrepThresholds dRepVotingThresholds,
        @Nullable Long committeeMinSize,
        @Nullable Long committeeMaxTermLength,
        @Nullable Long govActionLifetime,
        @Nullable BigInteger govActionDeposit,
        @Nullable BigInteger dRepDeposit,
        @Nullable Long dRepActivity,
        @Nullable String minFeeRefScriptCostPerByte,
        String cbor) {
    /** The protocol's version. */
    public record Version(long major, long minor) {}

    /** The price in lovelace of one unit of memory and of one step. */
    public record Prices(String priceMemory, String priceSteps) {}

    /** The share of the pools' stake that each kind of action needs. */
    public record PoolThresholds(
            String motionNoConfidence,
            String committeeNormal,
            String committeeNoConfidence,
            String hardForkInitiation,
            String ppSecurityGroup) {}

    /** The share of the DReps' stake that each kind of action needs. */
    public record DrepThresholds(
            String motionNoConfidence,
            String committeeNormal,
            String committeeNoConfidence,
            String updateToConstitution,
            String hardForkInitiation,
            String ppNetworkGroup,
            String ppEconomicGroup,
            String ppTechnicalGroup,
            String ppGovGroup,
            String treasuryWithdrawal) {}

    /** A budget of memory and steps for scripts. */
    public record Units(BigInteger memory, BigInteger steps) {}
}
