package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** An epoch's parameters by Blockfrost's names. */
final class ParametersAnswer {
    private ParametersAnswer() {}

    static ObjectNode of(ProtocolParameters all) {
        String perByte = all.lovelacePerUtxoByte().toString();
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
                .put("decentralisation_param", 0)
                .putNull("extra_entropy")
                .put("protocol_major_ver", all.version().major())
                .put("protocol_minor_ver", all.version().minor())
                .put("min_utxo", perByte)
                .put("min_pool_cost", all.minPoolCost().toString())
                // It is no parameter, and typed clients refuse a null.
                .put("nonce", "")
                .put("price_mem", decimal(all.prices().memory()))
                .put("price_step", decimal(all.prices().steps()))
                .put("max_tx_ex_mem", all.maxTxUnits().memory().toString())
                .put("max_tx_ex_steps", all.maxTxUnits().steps().toString())
                .put("max_block_ex_mem", all.maxBlockUnits().memory().toString())
                .put("max_block_ex_steps", all.maxBlockUnits().steps().toString())
                .put("max_val_size", Long.toString(all.maxValueSize()))
                .put("collateral_percent", all.collateralPercentage())
                .put("max_collateral_inputs", all.maxCollateralInputs())
                .put("coins_per_utxo_size", perByte)
                .put("coins_per_utxo_word", perByte)
                .put(
                        "min_fee_ref_script_cost_per_byte",
                        Optional.ofNullable(all.referenceScriptFeePerByte())
                                .map(ParametersAnswer::decimal)
                                .orElse(null));
        addGovernance(json, Optional.ofNullable(all.governance()));
        addCostModels(json, all);
        return json;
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

    /**
     * A node gives no names. SDKs take the named costs in the order written, or sorted by name, and a wrong order spoils a
     * transaction's script data hash. So each is named by its place, in four digits, which JavaScript does not reorder.
     */
    private static void addCostModels(ObjectNode json, ProtocolParameters all) {
        ObjectNode named = json.putObject("cost_models");
        ObjectNode raw = json.putObject("cost_models_raw");
        all.costModelsByName().forEach((language, costs) -> {
            ObjectNode byPlace = named.putObject(language);
            costs.forEach(cost -> byPlace.put(String.format(Locale.ROOT, "%04d", byPlace.size()), cost));
            costs.forEach(raw.putArray(language)::add);
        });
    }

    private static BigDecimal decimal(Ratio ratio) {
        return new BigDecimal(ratio.numerator()).divide(new BigDecimal(ratio.denominator()), MathContext.DECIMAL64);
    }
}
