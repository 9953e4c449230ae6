package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.*;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real service does beyond its description, where no recorded answer shows it. */
class BlockfrostRulesTest extends OnTestChain {
    private static final AssetId COIN = asset(1, "coin");

    /** With no ledger and no node, nothing knows the parameters. */
    BlockfrostRulesTest() {
        super(TestChain.withoutLedger());
    }

    @ParameterizedTest
    @CsvSource({
        "//genesis,200",
        "/genesis/,200",
        "//health,200",
        "/blocks//next,400",
        "/nothing,400",
        "/txs/xyz,404",
        "/scripts/xyz,404",
        "/scripts/datum/xyz/cbor,404",
        "/blocks/5,404",
        "/blocks/latest/txs?count=101,400",
        "/blocks/latest/txs?page=1&page=2,400",
        "/blocks/latest/txs?other=1,200",
        "/metadata/txs/labels/7,404",
        "/metadata/txs/labels/x,400",
        "/addresses/addr1vx2fxv2umyhttkxyxp8x0dlpdt3k6cwng5pxj3jhsydzers66hrl8,400",
        "/epochs/latest/parameters,501"
    })
    void aPathHasItsStatus(String path, int status) {
        add(chain.tx());
        assertThat(http.get("/api/v0" + path.replace("genesis", "blocks/latest"))
                        .status())
                .isEqualTo(status);
    }

    @Test
    void anUnknownMethodIsABadRequest() {
        assertThat(Stream.of("POST", "DELETE")
                        .map(method -> http.send(
                                        HttpRequest.newBuilder(URI.create(http.base() + "/api/v0/blocks/latest"))
                                                .method(method, HttpRequest.BodyPublishers.noBody()))
                                .status()))
                .containsOnly(400);
    }

    @Test
    void inputsAreReferencesThenSpentOnesThenCollateral() {
        ForgedTx paid = add(chain.tx()
                .mint(some(COIN, 1))
                .pay(enterprise(1), 10)
                .pay(enterprise(1), 11)
                .pay(enterprise(1), 12, some(COIN, 1))
                .item(1, hex("a300581d" + enterprise(1).hex() + "010d03d8184482034101")));
        ForgedTx tx = add(new TxBuilder()
                .spend(paid.output(1))
                .spend(paid.output(0))
                .collateral(paid.output(2))
                .reference(paid.output(3))
                .pay(enterprise(2), 21)
                .collateralReturn(enterprise(3), 5));

        JsonNode utxos = get("/txs/" + tx.hash() + "/utxos");
        assertThat(rows(utxos.get("inputs"), "/output_index", "/reference", "/collateral"))
                .containsExactly("3 true false", "0 false false", "1 false false", "2 false true");
        assertThat(utxos.at("/inputs/0/reference_script_hash").asText()).hasSize(56);
        assertThat(utxos.at("/inputs/3/amount")).hasSize(1);
        assertThat(rows(utxos.get("outputs"), "/output_index", "/collateral", "/consumed_by_tx"))
                .containsExactly("0 false null", "1 true null");
        assertThat(get("/txs/" + paid.hash() + "/utxos")
                        .at("/outputs/0/consumed_by_tx")
                        .asText())
                .isEqualTo(tx.hash().hex());
        assertThat(http.get("/api/v0/addresses/" + enterprise(3)).status())
                .as("an address that no effective output has paid")
                .isEqualTo(404);
        assertThat(rows(get("/addresses/" + enterprise(1) + "/utxos/lovelace"), "/output_index"))
                .containsExactly("3");
    }

    @Test
    void aFailedTransactionIsItsCollateralAndItsReturn() {
        ForgedTx paid = add(chain.tx().pay(enterprise(1), 10).pay(enterprise(1), 11));
        ForgedTx tx = add(new TxBuilder()
                .spend(paid.output(0))
                .collateral(paid.output(1))
                .pay(enterprise(2), 9)
                .collateralReturn(enterprise(3), 7)
                .certificate(hex("8200" + key(1)))
                .metadata(BigInteger.ONE, hex("6161"))
                .witness(5, hex("84000001820304"))
                .failed());
        String path = "/txs/" + tx.hash();

        assertThat(at(
                        get(path),
                        "/fees",
                        "/deposit",
                        "/valid_contract",
                        "/utxo_count",
                        "/stake_cert_count",
                        "/redeemer_count"))
                .containsExactly("4", "0", "false", "2", "0", "0");
        assertThat(Stream.of("inputs", "outputs")
                        .flatMap(side -> rows(get(path + "/utxos").get(side), "/output_index", "/collateral")))
                .containsExactly("1 false", "1 false");
        assertThat(Stream.of("/metadata", "/stakes", "/redeemers").map(part -> get(path + part)))
                .allMatch(JsonNode::isEmpty);
        assertThat(get("/metadata/txs/labels")).isEmpty();
    }

    @Test
    void aRedeemersArgumentIsADatumAndItsFeeIsNotInvented() {
        ForgedTx tx = add(chain.tx().witness(5, hex("8400001829820304")));
        assertThat(get("/scripts/datum/" + Hash.of(hex("1829")))).hasToString("{\"json_value\":{\"int\":41}}");
        assertThat(http.get("/api/v0/txs/" + tx.hash() + "/redeemers").status()).isEqualTo(501);
    }

    @Test
    void historiesTakeHeightsWithIndexesAndTotalsCountEachTransactionOnce() {
        ForgedTx first = chain.tx().pay(base(1, 9), 5).pay(base(2, 9), 6).build();
        index.append(chain.add(first, chain.tx().pay(base(1, 9), 1).build()));
        add(new TxBuilder().spend(first.output(0)).pay(base(1, 9), 4));
        String history = "/addresses/" + base(1, 9) + "/transactions?";

        assertThat(rows(get(history + "from=0:1"), "/block_height", "/tx_index"))
                .containsExactly("0 1", "1 0");
        assertThat(rows(get(history + "to=0:0"), "/block_height", "/tx_index")).containsExactly("0 0");
        assertThat(Stream.of("from=1&to=99", "to=0", "from=2")
                        .map(range -> get(history + range).size()))
                .containsExactly(1, 2, 0);
        assertThat(get("/accounts/" + reward(9) + "/transactions")).hasSize(4);
        assertThat(at(
                        get("/accounts/" + reward(9) + "/addresses/total"),
                        "/received_sum/0/quantity",
                        "/sent_sum/0/quantity",
                        "/tx_count"))
                .containsExactly("16", "5", "3");
    }

    @Test
    void aLaterMintWithLabel721HidesAnEarlierEntry() {
        byte[] entry = new CborWriter()
                .map(1)
                .text(policy(1).hex())
                .map(1)
                .text("coin")
                .map(1)
                .text("name")
                .text("Coin")
                .toBytes();
        add(chain.tx()
                .mint(some(COIN, 1))
                .pay(enterprise(1), 1, some(COIN, 1))
                .metadata(BigInteger.valueOf(721), entry));
        assertThat(at(get("/assets/" + COIN), "/onchain_metadata/name", "/onchain_metadata_standard"))
                .containsExactly("Coin", "null");
        add(chain.tx()
                .mint(some(COIN, 1))
                .pay(enterprise(1), 1, some(COIN, 1))
                .metadata(BigInteger.valueOf(721), hex("a0")));
        assertThat(at(get("/assets/" + COIN), "/onchain_metadata", "/mint_or_burn_count"))
                .containsExactly("null", "2");
        assertThat(rows(get("/metadata/txs/labels"), "/label", "/count")).containsExactly("721 2");
        undo(1);
        assertThat(rows(get("/metadata/txs/labels"), "/label", "/count")).containsExactly("721 1");
    }

    @Test
    void aCip68DatumsStandardMembersBecomeTextAndTheOthersStayCbor() {
        AssetId reference = AssetLabel.with(100, COIN);
        AssetId token = AssetLabel.with(333, COIN);
        Function<String, byte[]> utf8 = text -> text.getBytes(UTF_8);
        byte[] datum = new CborWriter()
                .tag(121)
                .array(3)
                .map(4)
                .bytes(utf8.apply("name"))
                .bytes(hex("ff"))
                .bytes(utf8.apply("description"))
                .array(2)
                .bytes(utf8.apply("a"))
                .bytes(utf8.apply("b"))
                .bytes(utf8.apply("decimals"))
                .number(6)
                .bytes(utf8.apply("own"))
                .bytes(utf8.apply("c"))
                .number(2)
                .tag(121)
                .array(0)
                .toBytes();
        add(chain.tx()
                .mint(Map.of(reference, BigInteger.ONE, token, BigInteger.TEN))
                .pay(enterprise(1), 1, some(token, 10))
                .item(1, Plutus.inline(enterprise(2), 1, some(reference, 1), new Plutus.Data(datum))));

        assertThat(at(
                        get("/assets/" + token),
                        "/onchain_metadata",
                        "/onchain_metadata_standard",
                        "/onchain_metadata_extra"))
                .containsExactly(
                        "{\"name\":\"ff\",\"description\":\"ab\",\"decimals\":6,\"own\":\"4163\"}",
                        "CIP68v2",
                        "d87980");
        assertThat(rows(
                        get("/addresses/" + enterprise(1) + "/extended").get("amount"),
                        "/decimals",
                        "/has_nft_onchain_metadata"))
                .containsExactly("6 false", "6 true");
    }

    @Test
    void aPoolsNewTermsWaitAnEpochLongerThanANewPool() {
        byte[] registration = hex("8a03581c" + hash(1) + "5820" + "00".repeat(32) + "0102d81e820104581d"
                + reward(1).hex() + "8080f6");
        ForgedTx tx = add(chain.tx().certificate(registration).certificate(registration));
        assertThat(rows(get("/txs/" + tx.hash() + "/pool_updates"), "/active_epoch", "/margin_cost"))
                .containsExactly("2 0.25", "3 0.25");
    }

    @Test
    void previewsErasStartWhereItsBlocksDo() {
        assertThat(rows(
                        TestIndex.preview().http().get("/api/v0/network/eras").ok(),
                        "/start/epoch",
                        "/end/epoch",
                        "/end/time",
                        "/parameters/safe_zone"))
                .containsExactly(
                        "0 0 0 864",
                        "0 0 0 25920",
                        "0 0 0 25920",
                        "0 0 0 25920",
                        "0 3 259200 25920",
                        "3 14 1209600 25920");
    }

    @Test
    void aPathThatCannotBeParsedHasBlockfrostsMembersToo() throws Exception {
        String body = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(http.base() + "/api/v0/assets/%00"))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .body();
        assertThat(at(new ObjectMapper().readTree(body), "/status_code", "/error", "/code"))
                .containsExactly("400", "Bad Request", "invalid_request");
    }

    @Test
    void aWalkOfHoldersKeepsItsOrderWhileTheAssetIsTraded() {
        TxBuilder mint = chain.tx().mint(some(COIN, 4_999));
        IntStream.range(0, 4_999).forEach(output -> mint.pay(enterprise(output % 150), 1, some(COIN, 1)));
        ForgedTx last = add(mint);
        for (int block = 0; block < 5; block++) {
            last = add(new TxBuilder().spend(last.output(0)).pay(enterprise(0), 1, some(COIN, 1)));
        }
        String holders = "/assets/" + COIN + "/addresses?page=";
        List<String> walked = new ArrayList<>(rows(get(holders + 1), "/address").toList());
        add(new TxBuilder().spend(last.output(0)).pay(enterprise(0), 1, some(COIN, 1)));
        walked.addAll(rows(get(holders + 2), "/address").toList());
        assertThat(walked).hasSize(150).doesNotHaveDuplicates();
    }

    @Test
    void theEpochsThatAPartialIndexHasWholeCanBePaged() {
        Stream.generate(chain::add).limit(401).forEach(block -> {});
        try (TestIndex partial = new TestIndex()) {
            Header start = chain.blocks().get(50).header();
            partial.writer().startAfter(TestChain.NETWORK, start.hash(), start.slot(), false);
            partial.append(chain.blocks().subList(51, 401));
            assertThat(Http.texts(
                            partial.http()
                                    .get("/api/v0/epochs/4/previous?count=3")
                                    .ok(),
                            "/epoch"))
                    .containsExactly("1", "2", "3");
            assertThat(partial.http().get("/api/v0/epochs/4/previous?count=4").status())
                    .isEqualTo(501);
        }
    }

    private JsonNode get(String path) {
        return http.get("/api/v0" + path).ok();
    }

    private static Stream<String> rows(JsonNode items, String... pointers) {
        return items.valueStream().map(item -> String.join(" ", at(item, pointers)));
    }
}
