package dev.kedge.cardano.network;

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

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.parameters.ThresholdNames;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the protocol parameters in the genesis files. */
final class GenesisParameters {
    /** A cost model of the first two languages may be given by name, and is then in the order of the names. */
    private static final List<Integer> NAMED_COSTS = List.of(166, 175);

    private final SortedMap<Parameter, ParameterValue> values = new TreeMap<>();
    private final GenesisField file;

    private GenesisParameters(GenesisField file) {
        this.file = file;
    }

    static ProtocolParameters ofShelley(GenesisField parameters) {
        GenesisField version = parameters.get("protocolVersion");
        GenesisField entropy = parameters.get("extraEntropy").get("contents", "hash");
        CborWriter nonce = entropy.isGiven()
                ? new CborWriter().array(2).number(1).bytes(entropy.hex(Hash.SIZE))
                : new CborWriter().array(1).number(0);
        GenesisParameters read = new GenesisParameters(parameters)
                .whole(FEE_PER_BYTE, "minFeeA", "txFeePerByte")
                .whole(FIXED_FEE, "minFeeB", "txFeeFixed")
                .whole(MAX_BLOCK_BODY_SIZE, "maxBlockBodySize")
                .whole(MAX_TX_SIZE, "maxTxSize")
                .whole(MAX_BLOCK_HEADER_SIZE, "maxBlockHeaderSize")
                .whole(STAKE_DEPOSIT, "keyDeposit")
                .whole(POOL_DEPOSIT, "poolDeposit")
                .whole(POOL_RETIREMENT_HORIZON, "eMax")
                .put(TARGET_POOL_COUNT, ParameterValue.of(parameters.get("nOpt").positive()))
                .fraction(PLEDGE_INFLUENCE, "a0")
                .fraction(MONETARY_EXPANSION, "rho")
                .fraction(TREASURY_CUT, "tau")
                .fraction(DECENTRALISATION, "decentralisationParam")
                .put(EXTRA_ENTROPY, new ParameterValue(nonce.toBytes()))
                .put(VERSION, pair(version.get("major"), version.get("minor")))
                .zeroUnlessGiven(MIN_UTXO_VALUE, "minUTxOValue")
                .zeroUnlessGiven(MIN_POOL_COST, "minPoolCost");
        return new ProtocolParameters(0, Era.SHELLEY, read.values);
    }

    static ParameterUpdate ofAlonzo(GenesisField alonzo) {
        GenesisField prices = alonzo.get("executionPrices");
        // Recent nodes read only the first language here. Older ones and Dingo read all, and a script needs its own.
        SortedMap<Integer, List<BigInteger>> models = costModels(alonzo.get("costModels"));
        models.put(0, costModel(alonzo.get("costModels").get("PlutusV1"), 0));
        return new ParameterUpdate(new GenesisParameters(alonzo)
                .whole(UTXO_PRICE, "lovelacePerUTxOWord")
                .put(COST_MODELS, ParameterValue.of(models))
                .put(
                        PRICES,
                        fractions(Stream.of(prices.get("prMem", "priceMemory"), prices.get("prSteps", "priceSteps"))))
                .units(MAX_TX_UNITS, "maxTxExUnits")
                .units(MAX_BLOCK_UNITS, "maxBlockExUnits")
                .whole(MAX_VALUE_SIZE, "maxValueSize")
                .whole(COLLATERAL_PERCENTAGE, "collateralPercentage")
                .whole(MAX_COLLATERAL_INPUTS, "maxCollateralInputs")
                .values);
    }

    static ParameterUpdate ofConway(GenesisField conway) {
        GenesisField pools = conway.get("poolVotingThresholds");
        GenesisField dreps = conway.get("dRepVotingThresholds");
        List<BigInteger> third = costModel(conway.get("plutusV3CostModel"), 2);
        return new ParameterUpdate(new GenesisParameters(conway)
                .put(COST_MODELS, ParameterValue.of(new TreeMap<>(Map.of(2, third))))
                .put(POOL_THRESHOLDS, fractions(ThresholdNames.OF_POOLS.stream().map(pools::get)))
                .put(DREP_THRESHOLDS, fractions(ThresholdNames.OF_DREPS.stream().map(dreps::get)))
                .whole(MIN_COMMITTEE_SIZE, "committeeMinSize")
                .whole(MAX_COMMITTEE_TERM, "committeeMaxTermLength")
                .whole(ACTION_LIFETIME, "govActionLifetime")
                .whole(ACTION_DEPOSIT, "govActionDeposit")
                .whole(DREP_DEPOSIT, "dRepDeposit")
                .whole(DREP_ACTIVITY, "dRepActivity")
                .fraction(REFERENCE_SCRIPT_FEE_PER_BYTE, "minFeeRefScriptCostPerByte")
                .values);
    }

    static SortedMap<Integer, List<BigInteger>> costModels(GenesisField byName) {
        SortedMap<Integer, List<BigInteger>> models = new TreeMap<>();
        for (String name : byName.names()) {
            if (name.matches("PlutusV[1-9]")) {
                int language = Integer.parseInt(name.substring("PlutusV".length())) - 1;
                models.put(language, costModel(byName.get(name), language));
            }
        }
        return models;
    }

    private static List<BigInteger> costModel(GenesisField model, int language) {
        if (model.json().isArray()) {
            return model.items().stream().map(GenesisField::integer).toList();
        }
        if (language >= NAMED_COSTS.size() || model.names().size() != NAMED_COSTS.get(language)) {
            throw model.wrong("a list of numbers");
        }
        return model.names().stream()
                .sorted()
                .map(name -> model.get(name).integer())
                .toList();
    }

    private static ParameterValue pair(GenesisField first, GenesisField second) {
        return ParameterValue.of(List.of(ParameterValue.of(first.whole()), ParameterValue.of(second.whole())));
    }

    private static ParameterValue fractions(Stream<GenesisField> fields) {
        return ParameterValue.of(
                fields.map(field -> ParameterValue.of(field.fraction())).toList());
    }

    private GenesisParameters whole(Parameter parameter, String... names) {
        return put(parameter, ParameterValue.of(file.get(names).whole()));
    }

    private GenesisParameters zeroUnlessGiven(Parameter parameter, String name) {
        return file.get(name).isGiven() ? whole(parameter, name) : put(parameter, ParameterValue.of(0));
    }

    private GenesisParameters fraction(Parameter parameter, String name) {
        return put(parameter, ParameterValue.of(file.get(name).fraction()));
    }

    private GenesisParameters units(Parameter parameter, String name) {
        GenesisField units = file.get(name);
        return put(parameter, pair(units.get("exUnitsMem", "memory"), units.get("exUnitsSteps", "steps")));
    }

    private GenesisParameters put(Parameter parameter, ParameterValue value) {
        values.put(parameter, value);
        return this;
    }
}
