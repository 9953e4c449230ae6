package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.*;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Changes, movements, holdings and balances follow what the ledger did. */
class MoneyTest extends OnTestChain {
    private static final AssetId COIN = asset(1, "coin");

    @Test
    void anOutputThatMatchesSeveralKeysCountsOnce() {
        ForgedTx paid = add(chain.tx()
                .mint(some(COIN, 9))
                .pay(base(1, 2), 100, some(COIN, 9))
                .pay(base(1, 1), 20)
                .pay(base(3, 1), 3));
        add(new TxBuilder()
                .spend(paid.output(0))
                .pay(base(1, 2), 60, some(COIN, 9))
                .pay(enterprise(4), 40));
        String keys = "part=any&address=" + key(1) + "," + key(2) + "," + base(1, 2);

        assertThat(http.walk("/v1/transactions?include=change&" + keys).stream()
                        .map(tx -> tx.get("change").toString()))
                .containsExactly(
                        "{\"lovelace\":\"123\",\"assets\":{\"" + COIN + "\":\"9\"}}",
                        "{\"lovelace\":\"-40\",\"assets\":{}}");
        assertThat(http.walk("/v1/movements?limit=1&" + keys).stream()
                        .map(row -> String.join(" ", at(row, "/kind", "/output/lovelace"))))
                .containsExactly("created 100", "created 20", "created 3", "spent 100", "created 60");
        assertThat(http.walk("/v1/holdings?" + keys, "/quantity")).containsExactly("9");
        assertThat(at(http.get("/v1/balance?" + keys).ok(), "/lovelace", "/utxos", "/assets/" + COIN))
                .containsExactly("83", "3", "9");
        assertThat(balance("part=payment&address=" + key(1))).isEqualTo("80");
        assertThat(balance("part=stake&address=" + key(1))).isEqualTo("23");
        assertThat(http.get("/v1/balance?assets=false&" + keys).ok().get("assets"))
                .isEmpty();
    }

    @Test
    void aFailedTransactionMovesItsCollateralAlone() {
        ForgedTx paid = add(chain.tx().pay(enterprise(1), 100).pay(enterprise(1), 10));
        add(new TxBuilder()
                .spend(paid.output(0))
                .collateral(paid.output(1))
                .mint(some(COIN, 1))
                .pay(enterprise(1), 99, some(COIN, 1))
                .collateralReturn(enterprise(1), 7)
                .failed());
        String since = "part=any&address=" + key(1) + "&fromSlot=1";

        assertThat(http.walk("/v1/transactions?include=change&" + since, "/change/lovelace"))
                .containsExactly("-3");
        assertThat(http.walk("/v1/movements?" + since).stream()
                        .map(row -> String.join(" ", at(row, "/kind", "/output/index", "/output/lovelace"))))
                .containsExactly("spent 1 10", "created 1 7");
        assertThat(http.walk("/v1/holdings?part=any&address=" + key(1))).isEmpty();
        assertThat(at(http.get("/v1/blocks/latest").ok(), "/fees", "/output")).containsExactly("3", "7");
    }

    @Test
    void aChangeIsNullWhereAPartialIndexLacksAnInput() {
        ForgedTx early = add(chain.tx().pay(enterprise(1), 100));
        Header start = chain.tip().header();
        ForgedTx first = add(
                new TxBuilder().spend(early.output(0)).pay(enterprise(1), 90).certificate(hex("8200" + key(1))));
        add(new TxBuilder().spend(first.output(0)).pay(enterprise(1), 70));
        try (TestIndex partial = new TestIndex()) {
            partial.writer().startAfter(NETWORK, start.hash(), start.slot(), false);
            Http late = partial.append(chain.blocks().subList(1, 3)).http();
            assertThat(late.walk("/v1/transactions?include=change&part=any&address=" + key(1)).stream()
                            .map(tx -> tx.get("change").toString()))
                    .containsExactly("null", "{\"lovelace\":\"-20\",\"assets\":{}}");
            assertThat(late.get("/v1/transactions/" + first.hash())
                            .ok()
                            .get("deposit")
                            .isNull())
                    .isTrue();
            assertThat(at(late.get("/v1/accounts/" + reward(2)).ok(), "/registered", "/complete"))
                    .containsExactly("null", "false");
            assertThat(late.get("/v1/balance?toSlot=1&part=any&address=" + key(1))
                            .status())
                    .isEqualTo(400);
            partial.assertSound();
        }
    }

    @Test
    void aBalanceIsAsOfAnyMoment() {
        IntStream.range(0, 30).forEach(block -> add(chain.tx().pay(enterprise(1), 1)));
        String of = "&part=payment&address=" + key(1);
        assertThat(Stream.of(
                                "toSlot=-1",
                                "toSlot=19",
                                "toSlot=20",
                                "toTime=2024-01-01T00:04:15Z",
                                "toTime=2001-01-01",
                                "toSlot=280&confirmations=3")
                        .map(moment -> balance(moment + of)))
                .containsExactly("0", "2", "3", "26", "0", "27");
        assertThat(at(http.get("/v1/balance?toSlot=291" + of).ok(), "/lovelace", "/complete"))
                .containsExactly("30", "false");
    }

    @Test
    void aRollbackOfMoreThanKBlocksLeavesHoldingsRight() {
        ForgedTx held = add(chain.tx().mint(some(COIN, 5)).pay(enterprise(0), 1, some(COIN, 5)));
        for (int holder = 1; holder < 30; holder++) {
            held = add(new TxBuilder().spend(held.output(0)).pay(enterprise(holder), 1, some(COIN, 5)));
        }
        for (int height = 0; height < 30; height++) {
            assertThat(http.walk("/v1/holdings?asset=" + COIN + "&until=" + height, "/address"))
                    .containsExactly(enterprise(height).toString());
        }
        undo(27);
        assertThat(http.walk("/v1/holdings?asset=" + COIN, "/address"))
                .containsExactly(enterprise(2).toString());
        assertThat(http.walk("/v1/utxos?confirmations=1&asset=" + COIN, "/address"))
                .containsExactly(enterprise(1).toString());
    }

    @Test
    void onPreviewTheHoldersOfEachAssetHoldItsSupply() {
        Http preview = TestIndex.preview().http();
        List<JsonNode> assets = preview.walk("/v1/assets?include=supply&limit=1000");
        String policies =
                Http.texts(assets, "/policy").stream().distinct().collect(Collectors.joining("\",\"", "[\"", "\"]"));
        Map<String, BigInteger> held = new HashMap<>();
        for (String cursor = "null"; ; ) {
            JsonNode page = preview.post(
                            "/v1/holdings/query",
                            "{\"limit\": 1000, \"cursor\": " + cursor + ", \"policy\": " + policies + "}")
                    .ok();
            page.get("items")
                    .forEach(row -> held.merge(
                            row.get("fingerprint").asText(),
                            new BigInteger(row.get("quantity").asText()),
                            BigInteger::add));
            cursor = page.get("nextCursor").toString();
            if (cursor.equals("null")) {
                break;
            }
            assertThat(page.get("nextCursor").asText()).hasSizeLessThanOrEqualTo(100);
        }
        assertThat(assets)
                .hasSize(1_076)
                .allSatisfy(asset -> assertThat(
                                held.getOrDefault(asset.get("fingerprint").asText(), BigInteger.ZERO))
                        .hasToString(asset.get("supply").asText()));
    }

    @ParameterizedTest
    @CsvSource({
        "holdings,`address` for a portfolio",
        "utxos?part=stake,`part` is about `address`",
        "transactions?include=change,`include=change` is about"
    })
    void whatNeedsAKeySaysSo(String request, String advice) {
        Http.Answer answer = http.get("/v1/" + request);
        assertThat(answer.code()).isEqualTo("invalid_parameter");
        assertThat(answer.body().get("detail").asText()).contains(advice);
    }

    private String balance(String query) {
        return http.get("/v1/balance?" + query).ok().get("lovelace").asText();
    }
}
