package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.function.Uncheck;

/** Mainnet's protocol parameters of July 2026, as the parts of the genesis files that start a network with them. */
final class MainnetSettings {
    /** A node takes cost models of only their first lengths in the usual fields, and longer ones under {@code extraConfig}. */
    private static final int FIRST_COSTS_OF_V1 = 166;

    private static final int FIRST_COSTS_OF_V3 = 251;
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<List<Long>> COST_MODELS = Uncheck.get(MainnetSettings::readCostModels);

    private MainnetSettings() {}

    static ObjectNode shelleyParameters() {
        return parse("""
                {
                  "minFeeA": 44, "minFeeB": 155381,
                  "maxBlockBodySize": 90112, "maxTxSize": 16384, "maxBlockHeaderSize": 1100,
                  "keyDeposit": 2000000, "poolDeposit": 500000000, "minPoolCost": 170000000, "minUTxOValue": 1000000,
                  "eMax": 18, "nOpt": 500, "a0": 0.3, "rho": 0.003, "tau": 0.2,
                  "decentralisationParam": 0, "extraEntropy": {"tag": "NeutralNonce"},
                  "protocolVersion": {"major": 10, "minor": 0}
                }""");
    }

    static ObjectNode alonzo() {
        ObjectNode file = parse("""
                {
                  "lovelacePerUTxOWord": 34482,
                  "executionPrices": {
                    "prMem": {"numerator": 577, "denominator": 10000},
                    "prSteps": {"numerator": 721, "denominator": 10000000}
                  },
                  "maxTxExUnits": {"exUnitsMem": 16500000, "exUnitsSteps": 10000000000},
                  "maxBlockExUnits": {"exUnitsMem": 72000000, "exUnitsSteps": 20000000000},
                  "maxValueSize": 5000, "collateralPercentage": 150, "maxCollateralInputs": 3
                }""");
        COST_MODELS
                .get(0)
                .subList(0, FIRST_COSTS_OF_V1)
                .forEach(file.putObject("costModels").putArray("PlutusV1")::add);
        ObjectNode whole = file.putObject("extraConfig").putObject("costModels");
        for (int language = 0; language < COST_MODELS.size(); language++) {
            COST_MODELS.get(language).forEach(whole.putArray("PlutusV" + (language + 1))::add);
        }
        return file;
    }

    /** It lacks the committee, with its least size, and the constitution. */
    static ObjectNode conway() {
        ObjectNode file = parse("""
                {
                  "poolVotingThresholds": {
                    "motionNoConfidence": 0.51, "committeeNormal": 0.51, "committeeNoConfidence": 0.51,
                    "hardForkInitiation": 0.51, "ppSecurityGroup": 0.51
                  },
                  "dRepVotingThresholds": {
                    "motionNoConfidence": 0.67, "committeeNormal": 0.67, "committeeNoConfidence": 0.6,
                    "updateToConstitution": 0.75, "hardForkInitiation": 0.6, "ppNetworkGroup": 0.67, "ppEconomicGroup": 0.67,
                    "ppTechnicalGroup": 0.67, "ppGovGroup": 0.75, "treasuryWithdrawal": 0.67
                  },
                  "committeeMaxTermLength": 146, "govActionLifetime": 6, "govActionDeposit": 100000000000,
                  "dRepDeposit": 500000000, "dRepActivity": 20, "minFeeRefScriptCostPerByte": 15
                }""");
        COST_MODELS.get(2).subList(0, FIRST_COSTS_OF_V3).forEach(file.putArray("plutusV3CostModel")::add);
        return file;
    }

    private static ObjectNode parse(String json) {
        return (ObjectNode) Uncheck.get(() -> JSON.readTree(json));
    }

    /** The file has a paragraph of numbers for each language. */
    private static List<List<Long>> readCostModels() throws IOException {
        try (InputStream file = requireNonNull(MainnetSettings.class.getResourceAsStream("cost-models.txt"))) {
            return Arrays.stream(new String(file.readAllBytes(), UTF_8).strip().split("\\R\\s*\\R", -1))
                    .map(language -> Arrays.stream(language.split("\\s+", -1))
                            .map(Long::valueOf)
                            .toList())
                    .toList();
        }
    }
}
