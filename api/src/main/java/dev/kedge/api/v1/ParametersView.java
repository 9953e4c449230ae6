package dev.kedge.api.v1;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.Quantity;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

@Doc(
        "The protocol parameters of one epoch, by the names that cardano-cli gives them. Lovelace are decimal strings, and fractions are exact, such as 3/1000. Those of governance are null before Conway. Before Alonzo there are no scripts, so their prices and limits are 0.")
record ParametersView(
        long epoch,
        String era,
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

        @Doc("The share of the slots that the genesis keys have. Null from Babbage on.") @Nullable
        String decentralization,

        @Doc("What is mixed into the epoch's nonce, if anything is.") @Nullable
        String extraPraosEntropy,

        @Doc("The least that an output must hold. Null from Alonzo on.") @Nullable @Quantity
        String minUTxOValue,

        @Doc("Null in every era but Alonzo, which prices an output by words of eight bytes.") @Nullable @Quantity
        String utxoCostPerWord,

        @Doc("0 before Alonzo, and in Alonzo an eighth of utxoCostPerWord.") @Quantity
        String utxoCostPerByte,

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

        @Doc("In hex, the array of the era's parameters, as a node gives it from Babbage on.")
        String cbor) {

    /** The ledger had this limit built in, before it became a parameter. */
    private static final long VALUE_SIZE_BEFORE_ALONZO = 4_000;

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
        ProtocolParameters scripts = all.hasScripts() ? all : beforeScripts(all.epoch());
        Optional<ProtocolParameters.Governance> governance = Optional.ofNullable(all.governance());
        return new ParametersView(
                all.epoch(),
                all.era().toString(),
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
                Parameter.DECENTRALISATION.isIn(all.era())
                        ? all.decentralisation().toString()
                        : null,
                Objects.toString(all.extraEntropy(), null),
                Spellings.decimal(all.minUtxoValue()),
                Spellings.decimal(all.lovelacePerUtxoWord()),
                scripts.lovelacePerUtxoByte().toString(),
                scripts.costModelsByName(),
                new ExecutionPrices(
                        scripts.prices().memory().toString(),
                        scripts.prices().steps().toString()),
                ExecutionUnits.of(scripts.maxTxUnits()),
                ExecutionUnits.of(scripts.maxBlockUnits()),
                scripts.maxValueSize(),
                scripts.collateralPercentage(),
                scripts.maxCollateralInputs(),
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

    /** What the eras before Alonzo allow, in Alonzo's terms. */
    private static ProtocolParameters beforeScripts(long epoch) {
        ParameterValue zero = ParameterValue.of(0);
        ParameterValue noUnits = ParameterValue.of(List.of(zero, zero));
        ParameterValue free = ParameterValue.of(Ratio.ZERO);
        return new ProtocolParameters(
                epoch,
                Era.ALONZO,
                new TreeMap<>(Map.of(
                        Parameter.UTXO_PRICE, zero,
                        Parameter.COST_MODELS, ParameterValue.of(new TreeMap<>()),
                        Parameter.PRICES, ParameterValue.of(List.of(free, free)),
                        Parameter.MAX_TX_UNITS, noUnits,
                        Parameter.MAX_BLOCK_UNITS, noUnits,
                        Parameter.MAX_VALUE_SIZE, ParameterValue.of(VALUE_SIZE_BEFORE_ALONZO),
                        Parameter.COLLATERAL_PERCENTAGE, zero,
                        Parameter.MAX_COLLATERAL_INPUTS, zero)));
    }
}
