package dev.kedge.api.blockfrost;

import static java.util.Map.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.tx.Ratio;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The new values in a proposal, by Blockfrost's names. A parameter that it leaves alone is null. */
final class ProposedParameters {
    /** Blockfrost's names, each with its path in the ledger's JSON. */
    private static final Map<String, String> AS_NUMBERS = Map.ofEntries(
            entry("min_fee_a", "/txFeePerByte"),
            entry("min_fee_b", "/txFeeFixed"),
            entry("max_block_size", "/maxBlockBodySize"),
            entry("max_tx_size", "/maxTxSize"),
            entry("max_block_header_size", "/maxBlockHeaderSize"),
            entry("e_max", "/poolRetireMaxEpoch"),
            entry("n_opt", "/stakePoolTargetNum"),
            entry("a0", "/poolPledgeInfluence"),
            entry("rho", "/monetaryExpansion"),
            entry("tau", "/treasuryCut"),
            entry("cost_models", "/costModels"),
            entry("price_mem", "/executionUnitPrices/priceMemory"),
            entry("price_step", "/executionUnitPrices/priceSteps"),
            entry("collateral_percent", "/collateralPercentage"),
            entry("max_collateral_inputs", "/maxCollateralInputs"),
            entry("pvt_motion_no_confidence", "/poolVotingThresholds/motionNoConfidence"),
            entry("pvt_committee_normal", "/poolVotingThresholds/committeeNormal"),
            entry("pvt_committee_no_confidence", "/poolVotingThresholds/committeeNoConfidence"),
            entry("pvt_hard_fork_initiation", "/poolVotingThresholds/hardForkInitiation"),
            entry("pvtpp_security_group", "/poolVotingThresholds/ppSecurityGroup"),
            entry("pvt_p_p_security_group", "/poolVotingThresholds/ppSecurityGroup"),
            entry("dvt_motion_no_confidence", "/dRepVotingThresholds/motionNoConfidence"),
            entry("dvt_committee_normal", "/dRepVotingThresholds/committeeNormal"),
            entry("dvt_committee_no_confidence", "/dRepVotingThresholds/committeeNoConfidence"),
            entry("dvt_update_to_constitution", "/dRepVotingThresholds/updateToConstitution"),
            entry("dvt_hard_fork_initiation", "/dRepVotingThresholds/hardForkInitiation"),
            entry("dvt_p_p_network_group", "/dRepVotingThresholds/ppNetworkGroup"),
            entry("dvt_p_p_economic_group", "/dRepVotingThresholds/ppEconomicGroup"),
            entry("dvt_p_p_technical_group", "/dRepVotingThresholds/ppTechnicalGroup"),
            entry("dvt_p_p_gov_group", "/dRepVotingThresholds/ppGovGroup"),
            entry("dvt_treasury_withdrawal", "/dRepVotingThresholds/treasuryWithdrawal"),
            entry("min_fee_ref_script_cost_per_byte", "/minFeeRefScriptCostPerByte"));

    private static final Map<String, String> AS_TEXT = Map.ofEntries(
            entry("key_deposit", "/stakeAddressDeposit"),
            entry("pool_deposit", "/stakePoolDeposit"),
            entry("min_pool_cost", "/minPoolCost"),
            entry("min_utxo", "/utxoCostPerByte"),
            entry("coins_per_utxo_size", "/utxoCostPerByte"),
            entry("coins_per_utxo_word", "/utxoCostPerByte"),
            entry("max_tx_ex_mem", "/maxTxExecutionUnits/memory"),
            entry("max_tx_ex_steps", "/maxTxExecutionUnits/steps"),
            entry("max_block_ex_mem", "/maxBlockExecutionUnits/memory"),
            entry("max_block_ex_steps", "/maxBlockExecutionUnits/steps"),
            entry("max_val_size", "/maxValueSize"),
            entry("committee_min_size", "/committeeMinSize"),
            entry("committee_max_term_length", "/committeeMaxTermLength"),
            entry("gov_action_lifetime", "/govActionLifetime"),
            entry("gov_action_deposit", "/govActionDeposit"),
            entry("drep_deposit", "/dRepDeposit"),
            entry("drep_activity", "/dRepActivity"));

    /** Only the updates of earlier eras had these. */
    private static final List<String> NEVER_PROPOSED =
            List.of("epoch", "decentralisation_param", "extra_entropy", "protocol_major_ver", "protocol_minor_ver");

    private ProposedParameters() {}

    /** Takes them as {@link ActionJson#parameters} gives them. */
    static JsonNode of(JsonNode changes) {
        ObjectNode json = new ObjectNode(JsonNodeFactory.instance, new TreeMap<>());
        AS_NUMBERS.forEach((name, path) -> json.set(name, withoutFraction(changes.at(path))));
        AS_TEXT.forEach((name, path) -> json.put(name, changes.at(path).asText(null)));
        NEVER_PROPOSED.forEach(json::putNull);
        return json;
    }

    private static @Nullable JsonNode withoutFraction(JsonNode value) {
        if (value.has("denominator")) {
            return DecimalNode.valueOf(ParametersAnswer.decimal(new Ratio(
                    value.get("numerator").bigIntegerValue(),
                    value.get("denominator").bigIntegerValue())));
        }
        return value.isMissingNode() ? null : value;
    }
}
