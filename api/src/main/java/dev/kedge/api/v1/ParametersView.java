package dev.kedge.api.v1;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.Quantity;
import dev.kedge.cardano.parameters.ProtocolParameters;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Doc(
        "The protocol parameters of one epoch, by the names that cardano-cli gives them. Lovelace are decimal strings, and fractions are exact, such as 3/1000. Those of governance are null before Conway.")
record ParametersView(
        long epoch,
        @Quantity String txFeePerByte,
        @Quantity String txFeeFixed,
        long maxBlockBodySize,
        long maxTxSize,
        long maxBlockHeaderSize,
        @Quantity String stakeAddressDeposit,
        @Quantity String stakePoolDeposit,
        long poolRetireMaxEpoch,
        long stakePoolTargetNum,
        String poolPledgeInfluence,
        String monetaryExpansion,
        String treasuryCut,
        ProtocolVersion protocolVersion,
        @Quantity String minPoolCost,
        @Quantity String utxoCostPerByte,
        @Doc("By language, from PlutusV1 on.") Map<String, List<BigInteger>> costModels,
        ExecutionPrices executionUnitPrices,
        ExecutionUnits maxTxExecutionUnits,
        ExecutionUnits maxBlockExecutionUnits,
        long maxValueSize,
        long collateralPercentage,
        long maxCollateralInputs,
        @Nullable PoolVotingThresholds poolVotingThresholds,
        @Nullable DrepVotingThresholds dRepVotingThresholds,
        @Nullable Long committeeMinSize,
        @Nullable Long committeeMaxTermLength,
        @Nullable Long govActionLifetime,
        @Nullable @Quantity String govActionDeposit,
        @Nullable @Quantity String dRepDeposit,
        @Nullable Long dRepActivity,
        @Nullable String minFeeRefScriptCostPerByte,

        @Doc("The node's own answer in hex, which also has any parameter of an era after Conway.")
        String cbor) {

    record ProtocolVersion(long major, long minor) {}

    record ExecutionPrices(String priceMemory, String priceSteps) {}

    record ExecutionUnits(BigInteger memory, BigInteger steps) {
        static ExecutionUnits of(ProtocolParameters.Units units) {
            return new ExecutionUnits(units.memory(), units.steps());
        }
    }

    record PoolVotingThresholds(
            String motionNoConfidence,
            String committeeNormal,
            String committeeNoConfidence,
            String hardForkInitiation,
            String ppSecurityGroup) {
        static PoolVotingThresholds of(ProtocolParameters.PoolThresholds shares) {
            return new PoolVotingThresholds(
                    shares.noConfidence().toString(),
                    shares.committee().toString(),
                    shares.committeeAfterNoConfidence().toString(),
                    shares.hardFork().toString(),
                    shares.securityGroup().toString());
        }
    }

    record DrepVotingThresholds(
            String motionNoConfidence,
            String committeeNormal,
            String committeeNoConfidence,
            String updateToConstitution,
            String hardForkInitiation,
            String ppNetworkGroup,
            String ppEconomicGroup,
            String ppTechnicalGroup,
            String ppGovGroup,
            String treasuryWithdrawal) {
        static DrepVotingThresholds of(ProtocolParameters.DrepThresholds shares) {
            return new DrepVotingThresholds(
                    shares.noConfidence().toString(),
                    shares.committee().toString(),
                    shares.committeeAfterNoConfidence().toString(),
                    shares.constitution().toString(),
                    shares.hardFork().toString(),
                    shares.networkGroup().toString(),
                    shares.economicGroup().toString(),
                    shares.technicalGroup().toString(),
                    shares.governanceGroup().toString(),
                    shares.treasuryWithdrawal().toString());
        }
    }

    static ParametersView of(ProtocolParameters all) {
        Optional<ProtocolParameters.Governance> governance = Optional.ofNullable(all.governance());
        return new ParametersView(
                all.epoch(),
                all.feePerByte().toString(),
                all.fixedFee().toString(),
                all.maxBlockBodySize(),
                all.maxTxSize(),
                all.maxBlockHeaderSize(),
                all.stakeDeposit().toString(),
                all.poolDeposit().toString(),
                all.poolRetirementHorizon(),
                all.targetPoolCount(),
                all.pledgeInfluence().toString(),
                all.monetaryExpansion().toString(),
                all.treasuryCut().toString(),
                new ProtocolVersion(all.version().major(), all.version().minor()),
                all.minPoolCost().toString(),
                all.lovelacePerUtxoByte().toString(),
                all.costModelsByName(),
                new ExecutionPrices(
                        all.prices().memory().toString(), all.prices().steps().toString()),
                ExecutionUnits.of(all.maxTxUnits()),
                ExecutionUnits.of(all.maxBlockUnits()),
                all.maxValueSize(),
                all.collateralPercentage(),
                all.maxCollateralInputs(),
                governance
                        .map(some -> PoolVotingThresholds.of(some.poolThresholds()))
                        .orElse(null),
                governance
                        .map(some -> DrepVotingThresholds.of(some.drepThresholds()))
                        .orElse(null),
                governance.map(ProtocolParameters.Governance::minCommitteeSize).orElse(null),
                governance.map(ProtocolParameters.Governance::maxCommitteeTerm).orElse(null),
                governance.map(ProtocolParameters.Governance::actionLifetime).orElse(null),
                governance.map(some -> some.actionDeposit().toString()).orElse(null),
                governance.map(some -> some.drepDeposit().toString()).orElse(null),
                governance.map(ProtocolParameters.Governance::drepActivity).orElse(null),
                Objects.toString(all.referenceScriptFeePerByte(), null),
                all.cbor().hex());
    }
}
