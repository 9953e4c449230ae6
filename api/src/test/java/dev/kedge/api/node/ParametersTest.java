package dev.kedge.api.node;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Script;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ParametersTest extends WithANode {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String LATEST = "/api/v0/epochs/latest/parameters";
    private static final Span MAINNET = new ChainGenerator(ChainShape.small(1))
            .ledger()
            .state()
            .parameters()
            .cbor();

    @Test
    void eachParameterHasItsNameOnBothApis() throws IOException {
        add(Map.of());
        assertThat(http.get("/v1/parameters").ok()).isEqualTo(JSON.readTree("""
                {"epoch": 0, "era": "conway", "decentralization": null, "extraPraosEntropy": null, "minUTxOValue": null,
                 "utxoCostPerWord": null, "txFeePerByte": "100", "txFeeFixed": "101", "maxBlockBodySize": 102, "maxTxSize": 103,
                 "maxBlockHeaderSize": 104, "stakeAddressDeposit": "105", "stakePoolDeposit": "106", "poolRetireMaxEpoch": 107,
                 "stakePoolTargetNum": 108, "poolPledgeInfluence": "90/1000", "monetaryExpansion": "100/1000",
                 "treasuryCut": "110/1000", "protocolVersion": {"major": 112, "minor": 212}, "minPoolCost": "113",
                 "utxoCostPerByte": "114", "costModels": {"PlutusV1": [9], "PlutusV3": [-7, 8]},
                 "executionUnitPrices": {"priceMemory": "160/1000", "priceSteps": "161/1000"},
                 "maxTxExecutionUnits": {"memory": 117, "steps": 217}, "maxBlockExecutionUnits": {"memory": 118, "steps": 218},
                 "maxValueSize": 119, "collateralPercentage": 120, "maxCollateralInputs": 121,
                 "poolVotingThresholds": {"motionNoConfidence": "220/1000", "committeeNormal": "221/1000",
                   "committeeNoConfidence": "222/1000", "hardForkInitiation": "223/1000", "ppSecurityGroup": "224/1000"},
                 "dRepVotingThresholds": {"motionNoConfidence": "230/1000", "committeeNormal": "231/1000",
                   "committeeNoConfidence": "232/1000", "updateToConstitution": "233/1000", "hardForkInitiation": "234/1000",
                   "ppNetworkGroup": "235/1000", "ppEconomicGroup": "236/1000", "ppTechnicalGroup": "237/1000",
                   "ppGovGroup": "238/1000", "treasuryWithdrawal": "239/1000"},
                 "committeeMinSize": 124, "committeeMaxTermLength": 125, "govActionLifetime": 126, "govActionDeposit": "127",
                 "dRepDeposit": "128", "dRepActivity": 129, "minFeeRefScriptCostPerByte": "300/1000", "cbor": "%s"}
                """.formatted(
                        NumberedParameters.conway().hex())));
        assertThat(http.get(LATEST).ok())
                .isEqualTo(http.get("/api/v0/epochs/0/parameters").ok())
                .isEqualTo(JSON.readTree("""
                {"epoch": 0, "min_fee_a": 100, "min_fee_b": 101, "max_block_size": 102, "max_tx_size": 103,
                 "max_block_header_size": 104, "key_deposit": "105", "pool_deposit": "106", "e_max": 107, "n_opt": 108, "a0": 0.09,
                 "rho": 0.1, "tau": 0.11, "decentralisation_param": 0, "extra_entropy": null, "protocol_major_ver": 112,
                 "protocol_minor_ver": 212, "min_utxo": "114", "min_pool_cost": "113", "nonce": "",
                 "cost_models": {"PlutusV1": {"0000": 9}, "PlutusV3": {"0000": -7, "0001": 8}},
                 "cost_models_raw": {"PlutusV1": [9], "PlutusV3": [-7, 8]}, "price_mem": 0.16, "price_step": 0.161,
                 "max_tx_ex_mem": "117", "max_tx_ex_steps": "217", "max_block_ex_mem": "118", "max_block_ex_steps": "218",
                 "max_val_size": "119", "collateral_percent": 120, "max_collateral_inputs": 121, "coins_per_utxo_size": "114",
                 "coins_per_utxo_word": "114", "pvt_motion_no_confidence": 0.22, "pvt_committee_normal": 0.221,
                 "pvt_committee_no_confidence": 0.222, "pvt_hard_fork_initiation": 0.223, "pvtpp_security_group": 0.224,
                 "pvt_p_p_security_group": 0.224, "dvt_motion_no_confidence": 0.23, "dvt_committee_normal": 0.231,
                 "dvt_committee_no_confidence": 0.232, "dvt_update_to_constitution": 0.233, "dvt_hard_fork_initiation": 0.234,
                 "dvt_p_p_network_group": 0.235, "dvt_p_p_economic_group": 0.236, "dvt_p_p_technical_group": 0.237,
                 "dvt_p_p_gov_group": 0.238, "dvt_treasury_withdrawal": 0.239, "committee_min_size": "124",
                 "committee_max_term_length": "125", "gov_action_lifetime": "126", "gov_action_deposit": "127",
                 "drep_deposit": "128", "drep_activity": "129", "min_fee_ref_script_cost_per_byte": 0.3}
                """));
    }

    @Test
    void babbagesFitBothDescriptions() {
        index.append(node.add(chain.add(), NumberedParameters.firstItems(22), Map.of()));
        assertThat(http.get("/v1/parameters").ok().get("dRepDeposit").isNull()).isTrue();
        assertThat(http.get(LATEST).ok().get("drep_deposit").isNull()).isTrue();
    }

    @Test
    void theWriterStoresEachEpochsForAnInstanceWithNoSocket() throws InterruptedException {
        Http socketless = index.http();
        assertFails(socketless.get("/v1/parameters"), 501, "--node-socket");
        assertFails(socketless.get(LATEST), 501, "--node-socket");

        ForgedBlock first = node.add(chain.add(), NumberedParameters.conway(), Map.of());
        ForgedBlock second = inEpoch(2, first);
        try (Follower writer = new Following(chain.genesis, node.relay).into(index)) {
            eventually(() -> feePerByte(socketless, LATEST) == 100);
            node.add(second, MAINNET, Map.of());
            eventually(() -> feePerByte(socketless, LATEST) == 44);
            Following.awaitTip(index.url, second.header().hash());
        }
        assertThat(feePerByte(socketless, "/api/v0/epochs/0/parameters")).isEqualTo(100);
        assertThat(socketless
                        .get("/v1/parameters?epoch=0")
                        .ok()
                        .get("txFeePerByte")
                        .asText())
                .isEqualTo("100");
        for (Http each : List.of(http, socketless)) {
            assertFails(each.get("/api/v0/epochs/1/parameters"), 501, "epoch 1", "--node-socket");
            assertFails(each.get("/api/v0/epochs/3/parameters"), 404, "epoch");
            assertFails(each.get("/v1/parameters?epoch=3"), 404, "has not reached");
        }

        index.append(inEpoch(3, second));
        assertFails(socketless.get(LATEST), 503, "in epoch 3", "--node-socket");
        assertFails(http.get(LATEST), 503, "is in epoch 2");
    }

    @Test
    void aNodeThatIsDownLeavesWhatWasStored() throws IOException {
        add(Map.of());
        node.relay.close();
        assertFails(http.get(LATEST), 503, "cannot be reached");
        index.writer().store(ProtocolParameters.decode(0, MAINNET));
        assertThat(feePerByte(http, LATEST)).isEqualTo(44);
    }

    @Test
    void redeemersArePricedByTheirEpoch() {
        byte[] script = TestChain.hex("4101");
        Credential hash = new Script(Script.Language.PLUTUS_V3, Span.of(new byte[] {1})).hash();
        ForgedTx locks = chain.tx()
                .pay(TestChain.address("70" + hash.hashHex()), 5)
                .witness(7, script)
                .build();
        String budget = "07" + "821906a41a00074534";
        ForgedTx spends = new TxBuilder()
                .spend(locks.output(0))
                .witness(5, TestChain.hex("840000" + budget))
                .build();
        ForgedTx mints = chain.tx()
                .mint(Map.of(AssetId.of(new PolicyId(hash.hash()), new byte[0]), BigInteger.ONE))
                .witness(5, TestChain.hex("840100" + budget))
                .build();
        ForgedTx proposes = chain.tx()
                .item(
                        20,
                        TestChain.hex("8401581d" + TestChain.reward(2).hex() + "8302a0581c" + hash.hashHex()
                                + "82605820" + "00".repeat(32)))
                .witness(5, TestChain.hex("840500" + budget))
                .build();
        add(Map.of(), locks, spends, mints, proposes);
        String ofScript = "/api/v0/scripts/" + hash.hashHex() + "/redeemers";
        String ofTransaction = "/api/v0/txs/" + spends.hash() + "/redeemers";
        assertFails(http.get(ofScript), 501, "epoch 0", "--node-socket");
        assertFails(http.get(ofTransaction), 501, "epoch 0", "--node-socket");

        index.writer().store(ProtocolParameters.decode(0, MAINNET));
        JsonNode run = http.get(ofTransaction).ok().get(0);
        assertThat(Stream.of("purpose", "script_hash", "redeemer_data_hash", "unit_mem", "unit_steps", "fee")
                        .map(name -> run.get(name).asText()))
                .containsExactly(
                        "spend", hash.hashHex(), Hash.of(new byte[] {7}).hex(), "1700", "476468", "133");
        JsonNode runs = http.get(ofScript).ok();
        assertThat(Http.texts(runs, "/purpose")).containsExactly("spend", "mint", "propose");
        assertThat(Http.texts(runs, "/tx_hash"))
                .containsExactly(
                        spends.hash().hex(), mints.hash().hex(), proposes.hash().hex());
        assertThat(http.get(ofScript + "?count=1&page=2").ok()).containsExactly(runs.get(1));
    }

    private static ForgedBlock inEpoch(long epoch, ForgedBlock parent) {
        return BlockForge.forge(parent.header(), TestChain.NETWORK.timeline().firstSlotOf(epoch), List.of(), 0, 11);
    }

    private static int feePerByte(Http from, String path) {
        return from.get(path).body().path("min_fee_a").asInt();
    }
}
