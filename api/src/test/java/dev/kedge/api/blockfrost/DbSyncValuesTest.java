package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.address;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.OnSharedTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Script;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blockfrost answers with what db-sync stores, which is the ledger's reading of a transaction and not always what was written. */
class DbSyncValuesTest extends OnSharedTestChain {
    private static final String LOW = "11".repeat(28);
    private static final String HIGH = "ee".repeat(28);
    private static final List<String> IN_LEDGER_ORDER = Stream.of("f0" + HIGH, "e0" + LOW, "e0" + HIGH)
            .map(bytes -> address(bytes).toString())
            .toList();

    @Test
    void withdrawalsAndRequiredSignersAreSorted() {
        ForgedTx tx = add(chain.tx()
                .field(5, hex("a3581de0" + HIGH + "01581de0" + LOW + "02581df0" + HIGH + "03"))
                .field(14, hex("83581c" + HIGH + "581c" + LOW + "581c" + HIGH)));

        assertThat(rows(blockfrost("/txs/" + tx.hash() + "/withdrawals"), "/address"))
                .isEqualTo(IN_LEDGER_ORDER);
        assertThat(rows(blockfrost("/txs/" + tx.hash() + "/required_signers"), "/witness_hash"))
                .containsExactly(LOW, HIGH);
    }

    @Test
    void instantRewardsAreSortedAndTheirCertificatesAreCounted() {
        ForgedTx tx = add(chain.tx()
                .certificate(hex("82068200a38200581c" + HIGH + "018200581c" + LOW + "028201581c" + HIGH + "03"))
                .certificate(hex("8206820105")));

        assertThat(rows(blockfrost("/txs/" + tx.hash() + "/mirs"), "/address")).isEqualTo(IN_LEDGER_ORDER);
        assertThat(blockfrost("/txs/" + tx.hash()).get("mir_cert_count").asInt())
                .as("a transfer between the pots pays no account")
                .isEqualTo(1);
    }

    @Test
    void aPoolsRewardAccountIsOfThisNetworkAndItsOwnersAreASortedSet() {
        JsonNode pool = registerPool("e1" + LOW, "83581c" + HIGH + "581c" + LOW + "581c" + HIGH, "80");

        assertThat(pool.get("reward_account").asText()).isEqualTo(IN_LEDGER_ORDER.get(1));
        assertThat(rows(pool.get("owners"), "")).isEqualTo(IN_LEDGER_ORDER.subList(1, 3));
    }

    @ParameterizedTest
    @CsvSource({
        "20010db8000000000000000000000001, 2001:db8::1",
        "20010db8000000010001000100010001, 2001:db8:0:1:1:1:1:1",
        "20010000000000010000000000000001, 2001:0:0:1::1",
        "20010db8000000000001000000000001, 2001:db8::1:0:0:1",
        "20010db0000000000000000000000000, 2001:db0::",
        "00000000000000000000000000000000, ::",
        "00000000000000000000000000000001, ::1",
        "00000000000000000000ffffc0000280, ::ffff:192.0.2.128",
        "000000000000000000000000c0000280, ::192.0.2.128"
    })
    void aRelaysIpv6AddressIsInItsShortestForm(String bits, String spelt) {
        ByteBuffer written = ByteBuffer.allocate(16);
        for (ByteBuffer words = ByteBuffer.wrap(hex(bits)); words.hasRemaining(); ) {
            written.putInt(Integer.reverseBytes(words.getInt()));
        }
        JsonNode pool =
                registerPool("e0" + LOW, "80", "81840001f650" + HexFormat.of().formatHex(written.array()));

        assertThat(pool.at("/relays/0/ipv6").asText()).isEqualTo(spelt);
    }

    @Test
    void redeemersGoByTheirIndexAndTheLastOfAPointerCounts() {
        index.writer().store(ProtocolParameters.decode(0, NumberedParameters.conway()));
        ForgedTx locked = add(chain.tx().pay(address("70" + LOW), 1).pay(address("70" + LOW), 1));
        ForgedTx tx = add(new TxBuilder()
                .spend(locked.output(0))
                .spend(locked.output(1))
                .withdraw(address("f0" + HIGH), 0)
                .witness(5, hex("84030001820101"))
                .witness(5, hex("84000101820201"))
                .witness(5, hex("84000001820301"))
                .witness(5, hex("84000001820401")));

        assertThat(rows(blockfrost("/txs/" + tx.hash() + "/redeemers"), "/purpose", "/tx_index", "/unit_mem"))
                .containsExactly("spend 0 4", "reward 0 1", "spend 1 2");
        assertThat(blockfrost("/txs/" + tx.hash()).get("redeemer_count").asInt())
                .isEqualTo(3);
    }

    @Test
    void theChainTellsWhetherAPaymentCredentialIsAScript() {
        Credential script = Credential.script(key(31).hash());
        Credential ofKey = Credential.ofVerificationKey(Span.of(new byte[32]));
        add(chain.tx().pay(Address.enterprise(script, 0), 1).pay(Address.enterprise(ofKey, 0), 1));
        add(chain.tx().pay(enterprise(31), 1));
        String asKey = Bech32.encode(script.hash(), "addr_vkh");
        String asScript = Bech32.encode(ofKey.hash(), "script");

        assertThat(Stream.of(asKey, asKey + "/extended", asScript)
                        .map(path ->
                                blockfrost("/addresses/" + path).get("script").asBoolean()))
                .containsExactly(true, true, false);
        assertThat(Stream.of("", "/extended", "/total")
                        .map(part -> blockfrost("/addresses/" + Bech32.encode(new byte[32], "addr_vk") + part))
                        .map(answer -> answer.get("address").asText()))
                .containsOnly(Bech32.encode(ofKey.hash(), "addr_vkh"));
    }

    @Test
    void genesisIsConfirmedLikeHeightZeroAndItsFundsHaveNoIndexAndNoCbor() {
        add(chain.tx());
        String genesis = "/blocks/" + TestChain.NETWORK.genesisHash();

        assertThat(blockfrost(genesis).get("confirmations").asLong())
                .isEqualTo(chain.tip().header().height());
        assertThat(blockfrost("/txs/" + chain.fund().tx()).get("index").asInt()).isZero();
        assertThat(blockfrost(genesis + "/txs/cbor")).isEmpty();
    }

    @Test
    void anAccountExistsOnceAValidTransactionHasNamedIt() {
        add(chain.tx()
                .collateralReturn(base(1, 41), 1)
                .item(20, hex("8401581d" + reward(42).hex() + "8106" + "82605820" + "00".repeat(32))));
        add(chain.tx()
                .collateral(chain.fund())
                .certificate(hex("8200" + key(43)))
                .pay(base(1, 44), 1)
                .collateralReturn(base(1, 45), 1)
                .failed());

        assertThat(Stream.of(41, 42, 43, 44, 45)
                        .map(staker -> http.get("/api/v0/accounts/" + reward(staker) + "/withdrawals")
                                .status()))
                .containsExactly(200, 200, 404, 404, 200);
    }

    @Test
    void metadataIsEncodedAgainAndItsKeysBecomeText() {
        String written = "bf" + "1801" + "6161" + "6131" + "7f61626163ff" + "9f014102ff" + "5f41034104ff" + "ff";
        ForgedTx tx = add(chain.tx().metadata(BigInteger.valueOf(51), hex(written)));
        String again = "a11833" + "a3" + "01" + "6161" + "6131" + "626263" + "82014102" + "420304";

        for (String path : List.of("/txs/" + tx.hash() + "/metadata", "/metadata/txs/labels/51")) {
            assertThat(rows(blockfrost(path + "/cbor"), "/metadata")).containsExactly(again);
            assertThat(blockfrost(path).at("/0/json_metadata"))
                    .hasToString("{\"1\":\"bc\",\"[1,\\\"0x02\\\"]\":\"0x0304\"}");
        }
    }

    @Test
    void keysWithinKeysDoNotMakeAHugeAnswer() {
        ForgedTx tx = add(chain.tx().metadata(BigInteger.valueOf(52), hex("a1".repeat(200) + "00".repeat(201))));

        assertThat(uncheckedText("/txs/" + tx.hash() + "/metadata")).hasSizeBetween(100, 2_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 5_380})
    void scriptsDatumsAndMetadataHaveTheirJsonAtAnyDepth(int depth) {
        byte[] script = hex("820181".repeat(depth) + "820405");
        byte[] lists = hex("81".repeat(depth) + "07");
        ForgedTx tx = add(chain.tx()
                .witness(1, script)
                .item(1, Plutus.inline(enterprise(1), 1, Map.of(), new Plutus.Data(lists)))
                .metadata(BigInteger.valueOf(depth), lists));
        String hash = new Script(Script.Language.NATIVE, Span.of(script)).hash().hashHex();

        assertThat(uncheckedText("/scripts/" + hash + "/json"))
                .isEqualTo("{\"json\":" + "{\"type\":\"all\",\"scripts\":[".repeat(depth)
                        + "{\"type\":\"after\",\"slot\":5}" + "]}".repeat(depth) + "}");
        assertThat(uncheckedText("/scripts/datum/" + Hash.of(lists)))
                .isEqualTo("{\"json_value\":" + "{\"list\":[".repeat(depth) + "{\"int\":7}" + "]}".repeat(depth) + "}");
        assertThat(uncheckedText("/txs/" + tx.hash() + "/metadata"))
                .contains("[".repeat(depth) + "7" + "]".repeat(depth));
        assertThat(blockfrost("/metadata/txs/labels/" + depth)
                        .at("/0/json_metadata")
                        .isNull())
                .as("a stranger's value must not break the parser of a whole page")
                .isEqualTo(depth > 500);
    }

    @Test
    void aDatumsNumberMayHaveAnyLength() {
        byte[] datum = hex("c2590200" + "01" + "00".repeat(511));
        add(chain.tx().witness(4, datum));

        assertThat(uncheckedText("/scripts/datum/" + Hash.of(datum)))
                .isEqualTo("{\"json_value\":{\"int\":" + BigInteger.ONE.shiftLeft(8 * 511) + "}}");
    }

    private JsonNode registerPool(String rewardAccount, String owners, String relays) {
        ForgedTx tx = add(chain.tx()
                .certificate(hex("8a03581c" + LOW + "5820" + "00".repeat(32) + "0102d81e820104581d" + rewardAccount
                        + owners + relays + "f6")));
        return blockfrost("/txs/" + tx.hash() + "/pool_updates").get(0);
    }
}
