package dev.kedge.api.carp;

import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger ends a delegation in more ways than by the staker's own certificate. An epoch has 1,000 slots here. */
class DelegationsEndTest extends CarpFixture {
    private static final int STAKER = 1;
    private static final String TO_POOL = "8302" + key(STAKER) + "581c" + hash(2);
    private static final String POOL_REGISTERS =
            "8a03581c" + hash(2) + "400000d81e820102581d" + reward(9).hex() + "8080f6";
    private static final String POOL_RETIRES_AT_2 = "8304581c" + hash(2) + "02";

    private Header last;

    @Test
    void aDrepsRetirementEndsItAndRegisteringAgainDoesNotRestoreIt() {
        ForgedTx delegated = certify(index, 0, registers(3), toDrep(3));
        ForgedTx retired = certify(index, 10, retires(3));
        certify(index, 20, registers(3));
        assertThat(drep(http, 9))
                .containsExactly(key(3).toString(), delegated.hash().hex());
        assertThat(drep(http, 20)).containsExactly(null, retired.hash().hex());

        ForgedTx again = certify(index, 30, retires(3), registers(3), toDrep(3));
        assertThat(drep(http, 30))
                .containsExactly(key(3).toString(), again.hash().hex());
        Hash before = last.hash();
        ForgedTx afterAll = certify(index, 40, toDrep(3), retires(3));
        assertThat(drep(http, 40)).containsExactly(null, afterAll.hash().hex());
        index.rollBackTo(before);
        assertThat(drep(http, 40))
                .containsExactly(key(3).toString(), again.hash().hex());
        index.assertSound();
    }

    @Test
    void theRetirementOfADrepThatWasLeftChangesNothing() {
        certify(index, 0, registers(3), registers(4), toDrep(3), toDrep(4), retires(3));
        assertThat(drep(http, 0)).startsWith(key(4).toString());
    }

    @Test
    void aPoolsRetirementEndsItAtTheEpochNamed() {
        ForgedTx retiring = certify(index, 0, POOL_REGISTERS, POOL_RETIRES_AT_2);
        ForgedTx joined = certify(index, 1_999, TO_POOL);
        assertThat(pool(5_000))
                .as("the pool may yet register again")
                .containsExactly(hash(2), joined.hash().hex());
        certify(index, 2_005, POOL_REGISTERS);
        assertThat(pool(1_999)).containsExactly(hash(2), joined.hash().hex());
        assertThat(List.of(pool(2_000), pool(5_000)))
                .containsOnly(Arrays.asList(null, retiring.hash().hex()));

        ForgedTx rejoined = certify(index, 2_010, TO_POOL);
        certify(index, 2_020, TO_POOL);
        assertThat(pool(5_000)).containsExactly(hash(2), rejoined.hash().hex());
        assertThat(Http.texts(
                        call("/delegation/pool", "pools", List.of(hash(2)), "untilBlock", last.hash())
                                .ok(),
                        "/txId"))
                .containsExactly(hashes(joined, rejoined));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void registeringAgainOrNamingALaterEpochCallsARetirementOff(boolean later) {
        ForgedTx joined = certify(index, 0, POOL_REGISTERS, TO_POOL, POOL_RETIRES_AT_2);
        certify(index, 1_999, later ? "8304581c" + hash(2) + "03" : POOL_REGISTERS);
        certify(index, 2_500);
        assertThat(pool(2_500)).containsExactly(hash(2), joined.hash().hex());
    }

    /** Preview had version 9 until epoch 743. */
    @Test
    void underVersion9ADrepThatWasLeftStillEndsItAndTheHardForkEndsWhatDangles() {
        long hardFork = 743L * 86_400;
        try (TestIndex preview = new TestIndex()) {
            preview.writer()
                    .startAtGenesis(
                            new Genesis(PublicNetwork.PREVIEW.genesis().network(), chain.genesis.funds()), false);
            certify(preview, 10, registers(3), registers(4), toDrep(3), toDrep(4));
            ForgedTx retired = certify(preview, 20, retires(3));
            ForgedTx dangling = certify(preview, 30, toDrep(5));
            certify(preview, 40, registers(5), retires(5));
            certify(preview, hardFork);
            assertThat(drep(preview.http(), 20))
                    .containsExactly(null, retired.hash().hex());
            assertThat(drep(preview.http(), hardFork - 1))
                    .containsExactly(key(5).toString(), dangling.hash().hex());
            assertThat(drep(preview.http(), hardFork)).containsExactly(null, null);

            ForgedTx anew = certify(preview, hardFork + 10, registers(5), toDrep(4));
            certify(preview, hardFork + 20, retires(5), toDrep(4));
            assertThat(drep(preview.http(), hardFork + 20))
                    .containsExactly(key(4).toString(), anew.hash().hex());
        }
    }

    @Test
    void theReportedCaseGivesNull() {
        try (TestIndex reported = TestIndex.ofCase("drep-retired.hex")) {
            JsonNode answer = reported.http()
                    .post(
                            "/delegation/drep/address",
                            Map.of(
                                    "address",
                                    "stake_test1uqxdt939kqkrkv8amjs8frlnv22eqhf6whkr6dx7fck096ce0u8m3",
                                    "until",
                                    Map.of("absoluteSlot", 1_000_000)))
                    .ok();
            assertThat(List.of(answer.get("drep").isNull(), answer.get("txId").isTextual()))
                    .containsOnly(true);
        }
    }

    private static String registers(int drep) {
        return "8410" + key(drep) + "00f6";
    }

    private static String retires(int drep) {
        return "8311" + key(drep) + "00";
    }

    private static String toDrep(int drep) {
        return "8309" + key(STAKER) + key(drep);
    }

    private ForgedTx certify(TestIndex into, long slot, String... certificates) {
        TxBuilder builder = chain.tx();
        Stream.of(certificates).forEach(certificate -> builder.certificate(hex(certificate)));
        ForgedTx tx = builder.build();
        ForgedBlock block = BlockForge.forge(last, slot, List.of(tx), 0, 10);
        last = block.header();
        into.append(block);
        return tx;
    }

    private List<String> pool(long slot) {
        return inForce(http, "/delegation/address", "pool", slot);
    }

    private static List<String> drep(Http server, long slot) {
        return inForce(server, "/delegation/drep/address", "drep", slot);
    }

    /** The target and the transaction. */
    private static List<String> inForce(Http server, String route, String field, long slot) {
        JsonNode answer = server.post(
                        route, Map.of("address", reward(STAKER).toString(), "until", Map.of("absoluteSlot", slot)))
                .ok();
        return Arrays.asList(answer.get(field).textValue(), answer.get("txId").textValue());
    }
}
