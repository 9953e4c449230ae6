package dev.kedge.cardano.parameters;

import static dev.kedge.cardano.parameters.Parameter.ACTION_DEPOSIT;
import static dev.kedge.cardano.parameters.Parameter.ACTION_LIFETIME;
import static dev.kedge.cardano.parameters.Parameter.COLLATERAL_PERCENTAGE;
import static dev.kedge.cardano.parameters.Parameter.COST_MODELS;
import static dev.kedge.cardano.parameters.Parameter.DECENTRALISATION;
import static dev.kedge.cardano.parameters.Parameter.DREP_ACTIVITY;
import static dev.kedge.cardano.parameters.Parameter.DREP_DEPOSIT;
import static dev.kedge.cardano.parameters.Parameter.DREP_THRESHOLDS;
import static dev.kedge.cardano.parameters.Parameter.EXTRA_ENTROPY;
import static dev.kedge.cardano.parameters.Parameter.FEE_PER_BYTE;
import static dev.kedge.cardano.parameters.Parameter.FIXED_FEE;
import static dev.kedge.cardano.parameters.Parameter.MAX_BLOCK_BODY_SIZE;
import static dev.kedge.cardano.parameters.Parameter.MAX_BLOCK_HEADER_SIZE;
import static dev.kedge.cardano.parameters.Parameter.MAX_BLOCK_UNITS;
import static dev.kedge.cardano.parameters.Parameter.MAX_COLLATERAL_INPUTS;
import static dev.kedge.cardano.parameters.Parameter.MAX_COMMITTEE_TERM;
import static dev.kedge.cardano.parameters.Parameter.MAX_TX_SIZE;
import static dev.kedge.cardano.parameters.Parameter.MAX_TX_UNITS;
import static dev.kedge.cardano.parameters.Parameter.MAX_VALUE_SIZE;
import static dev.kedge.cardano.parameters.Parameter.MIN_COMMITTEE_SIZE;
import static dev.kedge.cardano.parameters.Parameter.MIN_POOL_COST;
import static dev.kedge.cardano.parameters.Parameter.MIN_UTXO_VALUE;
import static dev.kedge.cardano.parameters.Parameter.MONETARY_EXPANSION;
import static dev.kedge.cardano.parameters.Parameter.PLEDGE_INFLUENCE;
import static dev.kedge.cardano.parameters.Parameter.POOL_DEPOSIT;
import static dev.kedge.cardano.parameters.Parameter.POOL_RETIREMENT_HORIZON;
import static dev.kedge.cardano.parameters.Parameter.POOL_THRESHOLDS;
import static dev.kedge.cardano.parameters.Parameter.PRICES;
import static dev.kedge.cardano.parameters.Parameter.REFERENCE_SCRIPT_FEE_PER_BYTE;
import static dev.kedge.cardano.parameters.Parameter.STAKE_DEPOSIT;
import static dev.kedge.cardano.parameters.Parameter.TARGET_POOL_COUNT;
import static dev.kedge.cardano.parameters.Parameter.TREASURY_CUT;
import static dev.kedge.cardano.parameters.Parameter.UTXO_PRICE;
import static dev.kedge.cardano.parameters.Parameter.VERSION;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The protocol parameters of one epoch, in any era from Shelley on. Those of scripts may be asked for only if it {@link #hasScripts}.
 *
 * @param values of every parameter that the era has
 */
public record ProtocolParameters(long epoch, Era era, SortedMap<Parameter, ParameterValue> values) {
    private static final BigInteger BYTES_IN_A_WORD = BigInteger.valueOf(8);

    public record Version(long major, long minor) {
        static Version read(CborReader in) {
            CborReader.Items items = in.array();
            return new Version(items.item().number(), items.item().number());
        }

        /** Under version 9 the DReps decide nothing yet, and a committee of any size will do. */
        public boolean isBootstrap() {
            return major == 9;
        }

        /** Version 11 renumbers some failures, and moves some checks from the mempool into the ledger. */
        public boolean isFrom11() {
            return major >= 11;
        }

        /** A hard fork raises one of the two numbers by one. */
        public boolean canFollow(Version before) {
            return equals(new Version(before.major + 1, 0)) || equals(new Version(before.major, before.minor + 1));
        }
    }

    /** What scripts may use. */
    public record Units(BigInteger memory, BigInteger steps) {}

    /** The price in lovelace of one unit of memory and of one step. */
    public record Prices(Ratio memory, Ratio steps) {
        /** The ledger adds the two exactly, and then rounds up. */
        public BigInteger of(Units used) {
            BigInteger denominator = memory.denominator().multiply(steps.denominator());
            return used.memory()
                    .multiply(memory.numerator())
                    .multiply(steps.denominator())
                    .add(used.steps().multiply(steps.numerator()).multiply(memory.denominator()))
                    .add(denominator.subtract(BigInteger.ONE))
                    .divide(denominator);
        }
    }

    /** The share of the pools' stake that each kind of action needs. */
    public record PoolThresholds(
            Ratio noConfidence,
            Ratio committee,
            Ratio committeeAfterNoConfidence,
            Ratio hardFork,
            Ratio securityGroup) {}

    /** The share of the DReps' stake that each kind of action needs. */
    public record DrepThresholds(
            Ratio noConfidence,
            Ratio committee,
            Ratio committeeAfterNoConfidence,
            Ratio constitution,
            Ratio hardFork,
            Ratio networkGroup,
            Ratio economicGroup,
            Ratio technicalGroup,
            Ratio governanceGroup,
            Ratio treasuryWithdrawal) {}

    /** Terms, lifetimes and activity are in epochs. */
    public record Governance(
            PoolThresholds poolThresholds,
            DrepThresholds drepThresholds,
            long minCommitteeSize,
            long maxCommitteeTerm,
            long actionLifetime,
            BigInteger actionDeposit,
            BigInteger drepDeposit,
            long drepActivity) {}

    /** Reads a node's array. The items that an era after Conway adds are passed over. */
    public static ProtocolParameters decode(long epoch, Span cbor) {
        return NodeParameters.read(epoch, cbor);
    }

    /** The array that a node would give. */
    public Span cbor() {
        return NodeParameters.write(this);
    }

    public ProtocolParameters inEpoch(long other) {
        return new ProtocolParameters(other, era, values);
    }

    /** From Conway on, new cost models replace only those of the same languages. */
    public ProtocolParameters with(ParameterUpdate update) {
        SortedMap<Parameter, ParameterValue> changed = new TreeMap<>(values);
        changed.putAll(update.values());
        changed.keySet().removeIf(parameter -> !parameter.isIn(era));
        ProtocolParameters updated = new ProtocolParameters(epoch, era, changed);
        return era.atLeast(Era.CONWAY) && update.values().containsKey(COST_MODELS)
                ? updated.withCostModels(costModels()).withCostModels(updated.costModels())
                : updated;
    }

    public ProtocolParameters withCostModels(SortedMap<Integer, List<BigInteger>> byLanguage) {
        SortedMap<Integer, List<BigInteger>> models = costModels();
        models.putAll(byLanguage);
        SortedMap<Parameter, ParameterValue> changed = new TreeMap<>(values);
        changed.put(COST_MODELS, ParameterValue.of(models));
        return new ProtocolParameters(epoch, era, changed);
    }

    /** Carries them over to the next era, with what its genesis file adds. */
    public ProtocolParameters inNextEra(ParameterUpdate added) {
        Era next = Era.ofNumber(era.number() + 1L);
        SortedMap<Parameter, ParameterValue> carried = new TreeMap<>(values);
        if (next == Era.BABBAGE) {
            carried.put(UTXO_PRICE, ParameterValue.of(lovelacePerUtxoByte()));
        }
        return new ProtocolParameters(epoch, next, carried).with(added);
    }

    /** The parameters that the two do not have the same values for. */
    public List<Parameter> differencesFrom(ProtocolParameters other) {
        return Arrays.stream(Parameter.values())
                .filter(parameter -> !Objects.equals(normal(parameter), other.normal(parameter)))
                .toList();
    }

    public BigInteger feePerByte() {
        return read(FEE_PER_BYTE).unsigned();
    }

    public BigInteger fixedFee() {
        return read(FIXED_FEE).unsigned();
    }

    public long maxBlockBodySize() {
        return read(MAX_BLOCK_BODY_SIZE).number();
    }

    public long maxTxSize() {
        return read(MAX_TX_SIZE).number();
    }

    public long maxBlockHeaderSize() {
        return read(MAX_BLOCK_HEADER_SIZE).number();
    }

    public BigInteger stakeDeposit() {
        return read(STAKE_DEPOSIT).unsigned();
    }

    public BigInteger poolDeposit() {
        return read(POOL_DEPOSIT).unsigned();
    }

    public long poolRetirementHorizon() {
        return read(POOL_RETIREMENT_HORIZON).number();
    }

    public long targetPoolCount() {
        return read(TARGET_POOL_COUNT).number();
    }

    public Ratio pledgeInfluence() {
        return fraction(PLEDGE_INFLUENCE);
    }

    public Ratio monetaryExpansion() {
        return fraction(MONETARY_EXPANSION);
    }

    public Ratio treasuryCut() {
        return fraction(TREASURY_CUT);
    }

    /** The share of the slots that belong to the genesis keys. It is zero from Babbage on. */
    public Ratio decentralisation() {
        return DECENTRALISATION.isIn(era) ? fraction(DECENTRALISATION) : Ratio.ZERO;
    }

    /** What is mixed into the epoch's nonce, if anything is. */
    public @Nullable Hash extraEntropy() {
        if (!EXTRA_ENTROPY.isIn(era)) {
            return null;
        }
        CborReader.Items nonce = read(EXTRA_ENTROPY).array();
        return nonce.item().number() == 0 ? null : new Hash(nonce.item().bytes(Hash.SIZE));
    }

    public Version version() {
        return Version.read(read(VERSION));
    }

    /** Null from Alonzo on. */
    public @Nullable BigInteger minUtxoValue() {
        return hasScripts() ? null : read(MIN_UTXO_VALUE).unsigned();
    }

    public BigInteger minPoolCost() {
        return read(MIN_POOL_COST).unsigned();
    }

    public boolean hasScripts() {
        return era.atLeast(Era.ALONZO);
    }

    /** Null in every era but Alonzo. */
    public @Nullable BigInteger lovelacePerUtxoWord() {
        return era == Era.ALONZO ? read(UTXO_PRICE).unsigned() : null;
    }

    public BigInteger lovelacePerUtxoByte() {
        BigInteger price = read(UTXO_PRICE).unsigned();
        return era == Era.ALONZO ? price.divide(BYTES_IN_A_WORD) : price;
    }

    /** By language, where 0 is Plutus V1. */
    public SortedMap<Integer, List<BigInteger>> costModels() {
        return value(COST_MODELS).costModels();
    }

    /** Gives the cost models in order, under the names that cardano-cli and Blockfrost share: PlutusV1 and so on. */
    public Map<String, List<BigInteger>> costModelsByName() {
        Map<String, List<BigInteger>> named = new LinkedHashMap<>();
        costModels().forEach((language, costs) -> named.put("PlutusV" + (language + 1), costs));
        return named;
    }

    public Prices prices() {
        CborReader.Items items = read(PRICES).array();
        return new Prices(next(items), next(items));
    }

    public Units maxTxUnits() {
        return units(MAX_TX_UNITS);
    }

    public Units maxBlockUnits() {
        return units(MAX_BLOCK_UNITS);
    }

    public long maxValueSize() {
        return read(MAX_VALUE_SIZE).number();
    }

    public long collateralPercentage() {
        return read(COLLATERAL_PERCENTAGE).number();
    }

    public long maxCollateralInputs() {
        return read(MAX_COLLATERAL_INPUTS).number();
    }

    /** Null before Conway. */
    public @Nullable Governance governance() {
        if (!era.atLeast(Era.CONWAY)) {
            return null;
        }
        CborReader.Items pools = read(POOL_THRESHOLDS).array();
        CborReader.Items dreps = read(DREP_THRESHOLDS).array();
        return new Governance(
                new PoolThresholds(next(pools), next(pools), next(pools), next(pools), next(pools)),
                new DrepThresholds(
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps),
                        next(dreps)),
                read(MIN_COMMITTEE_SIZE).number(),
                read(MAX_COMMITTEE_TERM).number(),
                read(ACTION_LIFETIME).number(),
                read(ACTION_DEPOSIT).unsigned(),
                read(DREP_DEPOSIT).unsigned(),
                read(DREP_ACTIVITY).number());
    }

    /** Null before Conway. */
    public @Nullable Ratio referenceScriptFeePerByte() {
        return era.atLeast(Era.CONWAY) ? fraction(REFERENCE_SCRIPT_FEE_PER_BYTE) : null;
    }

    /** Refuses a value of the wrong shape at once, so that no later question about it fails. */
    public ProtocolParameters requireReadable() {
        List<Runnable> always = List.of(
                this::feePerByte,
                this::fixedFee,
                this::maxBlockBodySize,
                this::maxTxSize,
                this::maxBlockHeaderSize,
                this::stakeDeposit,
                this::poolDeposit,
                this::poolRetirementHorizon,
                this::targetPoolCount,
                this::pledgeInfluence,
                this::monetaryExpansion,
                this::treasuryCut,
                this::decentralisation,
                this::extraEntropy,
                this::version,
                this::minUtxoValue,
                this::minPoolCost,
                this::governance,
                this::referenceScriptFeePerByte);
        List<Runnable> ofScripts = List.of(
                this::lovelacePerUtxoByte,
                this::costModels,
                this::prices,
                this::maxTxUnits,
                this::maxBlockUnits,
                this::maxValueSize,
                this::collateralPercentage,
                this::maxCollateralInputs);
        always.forEach(Runnable::run);
        if (hasScripts()) {
            ofScripts.forEach(Runnable::run);
        }
        return this;
    }

    private @Nullable ParameterValue normal(Parameter parameter) {
        return values.containsKey(parameter) ? ParameterValue.normal(read(parameter)) : null;
    }

    private ParameterValue value(Parameter parameter) {
        return requireNonNull(values.get(parameter), () -> era + " has no " + parameter);
    }

    private CborReader read(Parameter parameter) {
        return value(parameter).reader();
    }

    private Ratio fraction(Parameter parameter) {
        return ParameterValue.fraction(read(parameter));
    }

    private Units units(Parameter parameter) {
        CborReader.Items items = read(parameter).array();
        return new Units(items.item().unsigned(), items.item().unsigned());
    }

    private static Ratio next(CborReader.Items fractions) {
        return ParameterValue.fraction(fractions.item());
    }
}
