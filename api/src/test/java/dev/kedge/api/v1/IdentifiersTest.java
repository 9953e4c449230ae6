package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.address;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.simulator.forge.ForgedTx;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kedge accepts what it prints, and what the CIPs define. */
class IdentifiersTest extends OnTestChain {
    private static final byte[] KEY = hex("07".repeat(32));
    private static final String HASH =
            HexFormat.of().formatHex(Blake2b.of(28).add(KEY).finish());

    @Test
    void anAddressWithAnotherNetworksMarksIsAcceptedWhereTheChainHasIt() {
        Address account = address("e1" + HASH);
        Address byron = ByronAddress.redeem(KEY, OptionalLong.of(7));
        assertThat(http.get("/v1/addresses?credential=" + account)
                        .body()
                        .get("detail")
                        .asText())
                .contains("another network");
        ForgedTx tx = add(chain.tx()
                .pay(byron, 1)
                .certificate(hex("8a03581c" + HASH + "400000d81e820102581d" + account.hex() + "8080f6")));
        assertThat(http.walk("/v1/addresses?fromSlot=0", "/address"))
                .containsExactly(byron.toString(), account.toString())
                .allSatisfy(listed -> assertThat(http.walk("/v1/transactions?address=" + listed, "/hash"))
                        .containsExactly(tx.hash().hex()));
    }

    @Test
    void everySpellingOfAKeyFindsIt() {
        add(chain.tx().pay(address("60" + HASH), 5).pay(address("70" + HASH), 6));
        List<String> ofKey = new ArrayList<>(
                List.of("02" + HASH, "12" + HASH, "22" + HASH, bech32("pool", HASH), bech32("req_signer_vkh", HASH)));
        List<String> ofScript = new ArrayList<>(List.of("03" + HASH, "13" + HASH, "23" + HASH, bech32("script", HASH)));
        for (String owner : List.of(
                "addr", "addr_shared", "stake", "stake_shared", "policy", "pool", "drep", "cc_hot", "cc_cold")) {
            ofKey.addAll(List.of(
                    bech32(owner + "_vkh", HASH),
                    Bech32.encode(KEY, owner + "_vk"),
                    Bech32.encode(Arrays.copyOf(KEY, 64), owner + "_xvk")));
        }
        Map.of("cc_hot", "0", "cc_cold", "1", "drep", "2").forEach((owner, role) -> {
            ofKey.addAll(List.of(bech32(owner, HASH), bech32(owner, role + "2" + HASH)));
            ofScript.addAll(List.of(bech32(owner + "_script", HASH), bech32(owner, role + "3" + HASH)));
        });
        Map.of("5", ofKey, "6", ofScript)
                .forEach((lovelace, spellings) -> assertThat(spellings)
                        .allSatisfy(
                                spelling -> assertThat(http.walk("/v1/utxos?part=any&address=" + spelling, "/lovelace"))
                                        .containsExactly(lovelace)));
        assertThat(Stream.of(
                                bech32("drep", "02" + HASH),
                                bech32("addr", HASH),
                                "32" + HASH,
                                Bech32.encode(KEY, "acct_vk"))
                        .map(wrong ->
                                http.get("/v1/utxos?part=any&address=" + wrong).status()))
                .containsOnly(400);
    }

    @Test
    void aPolicyIsAScriptHashAndAFingerprintCanBeHex() {
        add(chain.tx().mint(Map.of(asset(1, "a"), BigInteger.ONE)));
        assertThat(http.walk("/v1/assets?policy=" + bech32("script", policy(1).hex())))
                .hasSize(1);
        assertThat(http.get("/v1/assets/" + asset(1, "a").fingerprint().hex())
                        .ok()
                        .get("text")
                        .asText())
                .isEqualTo("a");
    }

    @Test
    void carpsRoutesTakeWhatV1PrintsAndWhatTheCipsDefine() {
        ForgedTx tx = add(chain.tx()
                .certificate(hex("8302" + key(1) + "581c" + HASH))
                .field(19, hex("a18202581c" + HASH + "a1825820" + "aa".repeat(32) + "118201f6")));
        String tip = chain.tip().header().hash().hex();
        String printed = http.get("/v1/transactions/" + tx.hash())
                .ok()
                .at("/votes/0/action")
                .asText();
        for (String voter : List.of(bech32("drep", "22" + HASH), "22" + HASH, bech32("drep_vkh", HASH))) {
            for (String action :
                    List.of(printed, bech32("gov_action", "aa".repeat(32) + "11"), "aa".repeat(32) + "11")) {
                assertThat(http.post(
                                        "/governance/credential/votesByGovId",
                                        Map.of("credential", voter, "actionIds", List.of(action), "untilBlock", tip))
                                .ok())
                        .hasSize(1);
            }
        }
        for (String pool : List.of(bech32("pool", HASH), "8200581c" + HASH)) {
            assertThat(http.post("/delegation/pool", Map.of("pools", List.of(pool), "untilBlock", tip))
                            .ok())
                    .hasSize(1);
        }
    }

    @Test
    void aCip25EntryMayBeKeyedByTheHexOfItsName() {
        AssetId binary = AssetId.of(policy(1), hex("c0ffee"));
        AssetId twin = AssetId.of(policy(1), hex("abcd"));
        add(chain.tx()
                .mint(Map.of(binary, BigInteger.ONE, twin, BigInteger.ONE, asset(1, "abcd"), BigInteger.ONE))
                .metadata(
                        BigInteger.valueOf(721),
                        new CborWriter()
                                .map(1)
                                .text(policy(1).hex())
                                .map(2)
                                .text("c0ffee")
                                .number(1)
                                .text("abcd")
                                .number(2)
                                .toBytes()));
        assertThat(Stream.of(binary, asset(1, "abcd"), twin)
                        .map(asset -> http.get("/v1/assets/" + asset)
                                .ok()
                                .at("/metadata/json")
                                .asText()))
                .as("a key that is the name of another minted asset describes that one alone")
                .containsExactly("1", "2", "");
    }

    @ParameterizedTest
    @CsvSource({
        "../cases/cip25-hex-text-name.hex, devnet, d0c83aff2913521da82087500599b1796d8f9c105037994bd42c5a79c0ffee, Binary name",
        "blocks/mainnet-11606435.cbor, mainnet, f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a000de140696e6e656e67696e65, $innengine"
    })
    void theReportedMintsHaveTheirMetadata(String file, String network, String asset, String name) {
        try (TestIndex reported = new TestIndex()) {
            reported.importFiles(
                    NodeConfig.read(SharedChain.path("genesis/" + network + "/config.json")),
                    true,
                    1 << 20,
                    SharedChain.path(file));
            assertThat(reported.http()
                            .get("/v1/assets/" + asset)
                            .ok()
                            .at("/metadata/json/name")
                            .asText())
                    .isEqualTo(name);
        }
    }

    @Test
    void theReportedRewardAccountIsAcceptedBack() {
        try (TestIndex reported = new TestIndex()) {
            reported.importFiles(
                    PublicNetwork.MAINNET.genesis(),
                    true,
                    1 << 20,
                    SharedChain.path("../cases/pool-reward-wrong-network.hex"));
            List<String> listed = reported.http()
                    .walk(
                            "/v1/addresses?credential=stake1uyaycvt93wgxxhv6m245zdrtzxkhjacscwn2m4e99tup6zqsfnmv0",
                            "/address");
            assertThat(listed).singleElement().asString().startsWith("stake_test1");
            assertThat(reported.http().walk("/v1/addresses?credential=" + listed.get(0), "/address"))
                    .isEqualTo(listed);
        }
    }

    private static String bech32(String prefix, String payload) {
        return Bech32.encode(hex(payload), prefix);
    }
}
