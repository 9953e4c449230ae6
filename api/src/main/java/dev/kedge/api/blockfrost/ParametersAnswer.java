package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** An epoch's parameters by Blockfrost's names. */
final class ParametersAnswer {
    private ParametersAnswer() {}

    static ObjectNode of(ProtocolParameters all, Optional<Hash> nonce) {
        Optional<ProtocolParameters> withScripts = Optional.of(all).filter(ProtocolParameters::hasScripts);
        // Blockfrost gives the era's own price under all three names, whether it is of a word or of a byte.
        String utxoPrice = withScripts
                .map(some -> Objects.requireNonNullElseGet(some.lovelacePerUtxoWord(), some::lovelacePerUtxoByte)
                        .toString())
                .orElse(null);
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("epoch", all.epoch())
                .put("min_fee_a", all.feePerByte())
                .put("min_fee_b", all.fixedFee())
                .put("max_block_size", all.maxBlockBodySize())
                .put("max_tx_size", all.maxTxSize())
                .put("max_block_header_size", all.maxBlockHeaderSize())
                .put("key_deposit", all.stakeDeposit().toString())
                .put("pool_deposit", all.poolDeposit().toString())
                .put("e_max", all.poolRetirementHorizon())
                .put("n_opt", all.targetPoolCount())
                .put("a0", decimal(all.pledgeInfluence()))
                .put("rho", decimal(all.monetaryExpansion()))
                .put("tau", decimal(all.treasuryCut()))
                .put("decentralisation_param", decimal(all.decentralisation()))
                .put("extra_entropy", Objects.toString(all.extraEntropy(), null))
                .put("protocol_major_ver", all.version().major())
                .put("protocol_minor_ver", all.version().minor())
                .put("min_utxo", Objects.toString(all.minUtxoValue(), utxoPrice))
                .put("min_pool_cost", all.minPoolCost().toString())
                // Only the ledger has it, and typed clients refuse a null.
                .put("nonce", nonce.map(Hash::hex).orElse(""))
                .put("coins_per_utxo_size", utxoPrice)
                .put("coins_per_utxo_word", utxoPrice)
                .put(
                        "min_fee_ref_script_cost_per_byte",
                        Optional.ofNullable(all.referenceScriptFeePerByte())
                                .map(ParametersAnswer::decimal)
                                .orElse(null));
        addGovernance(json, Optional.ofNullable(all.governance()));
        addScripts(json, withScripts);
        json.putNull("cost_models").putNull("cost_models_raw");
        withScripts.ifPresent(some -> addCostModels(json, some));
        return json;
    }

    private static void addScripts(ObjectNode json, Optional<ProtocolParameters> parameters) {
        BiConsumer<String, Function<ProtocolParameters, Number>> text = (name, part) ->
                json.put(name, parameters.map(part).map(Number::toString).orElse(null));
        text.accept("max_tx_ex_mem", all -> all.maxTxUnits().memory());
        text.accept("max_tx_ex_steps", all -> all.maxTxUnits().steps());
        text.accept("max_block_ex_mem", all -> all.maxBlockUnits().memory());
        text.accept("max_block_ex_steps", all -> all.maxBlockUnits().steps());
        text.accept("max_val_size", ProtocolParameters::maxValueSize);
        json.put(
                        "price_mem",
                        parameters.map(all -> decimal(all.prices().memory())).orElse(null))
                .put(
                        "price_step",
                        parameters.map(all -> decimal(all.prices().steps())).orElse(null))
                .put(
                        "collateral_percent",
                        parameters.map(ProtocolParameters::collateralPercentage).orElse(null))
                .put(
                        "max_collateral_inputs",
                        parameters.map(ProtocolParameters::maxCollateralInputs).orElse(null));
    }

    private static void addGovernance(ObjectNode json, Optional<ProtocolParameters.Governance> governance) {
        BiConsumer<String, Function<ProtocolParameters.Governance, Ratio>> share = (name, part) -> json.put(
                name, governance.map(part).map(ParametersAnswer::decimal).orElse(null));
        share.accept("pvt_motion_no_confidence", all -> all.poolThresholds().noConfidence());
        share.accept("pvt_committee_normal", all -> all.poolThresholds().committee());
        share.accept("pvt_committee_no_confidence", all -> all.poolThresholds().committeeAfterNoConfidence());
        share.accept("pvt_hard_fork_initiation", all -> all.poolThresholds().hardFork());
        share.accept("pvtpp_security_group", all -> all.poolThresholds().securityGroup());
        share.accept("pvt_p_p_security_group", all -> all.poolThresholds().securityGroup());
        share.accept("dvt_motion_no_confidence", all -> all.drepThresholds().noConfidence());
        share.accept("dvt_committee_normal", all -> all.drepThresholds().committee());
        share.accept("dvt_committee_no_confidence", all -> all.drepThresholds().committeeAfterNoConfidence());
        share.accept("dvt_update_to_constitution", all -> all.drepThresholds().constitution());
        share.accept("dvt_hard_fork_initiation", all -> all.drepThresholds().hardFork());
        share.accept("dvt_p_p_network_group", all -> all.drepThresholds().networkGroup());
        share.accept("dvt_p_p_economic_group", all -> all.drepThresholds().economicGroup());
        share.accept("dvt_p_p_technical_group", all -> all.drepThresholds().technicalGroup());
        share.accept("dvt_p_p_gov_group", all -> all.drepThresholds().governanceGroup());
        share.accept("dvt_treasury_withdrawal", all -> all.drepThresholds().treasuryWithdrawal());
        BiConsumer<String, Function<ProtocolParameters.Governance, Number>> text = (name, part) ->
                json.put(name, governance.map(part).map(Number::toString).orElse(null));
        text.accept("committee_min_size", ProtocolParameters.Governance::minCommitteeSize);
        text.accept("committee_max_term_length", ProtocolParameters.Governance::maxCommitteeTerm);
        text.accept("gov_action_lifetime", ProtocolParameters.Governance::actionLifetime);
        text.accept("gov_action_deposit", ProtocolParameters.Governance::actionDeposit);
        text.accept("drep_deposit", ProtocolParameters.Governance::drepDeposit);
        text.accept("drep_activity", ProtocolParameters.Governance::drepActivity);
    }

    private static void addCostModels(ObjectNode json, ProtocolParameters all) {
        ObjectNode named = json.putObject("cost_models");
        ObjectNode raw = json.putObject("cost_models_raw");
        all.costModelsByName().forEach((language, costs) -> {
            ObjectNode byName = named.putObject(language);
            Iterator<BigInteger> values = costs.iterator();
            CostNames.of(language, costs.size()).forEach(name -> byName.put(name, values.next()));
            costs.forEach(raw.putArray(language)::add);
        });
    }

    static BigDecimal decimal(Ratio ratio) {
        return new BigDecimal(ratio.numerator()).divide(new BigDecimal(ratio.denominator()), MathContext.DECIMAL64);
    }
}
