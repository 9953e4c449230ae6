package dev.kedge.api.node;

import static dev.kedge.api.node.WithANode.assertFails;
import static dev.kedge.indexer.support.LedgerChain.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With no node, the parameters and an account's rewards are the ledger's, for as long as it passes its checks. */
class LedgerAsSourceTest {
    private static final String ACCOUNT = "/v1/accounts/" + TestChain.reward(2);

    private final LedgerChain chain = new LedgerChain();

    @BeforeEach
    void stakeAndEarn() {
        chain.add(1, chain.registerPool(1, 1, 5));
        chain.add(1, chain.stake(2, 30_000_000 * ADA, 1));
        chain.growInto(5, 1);
    }

    @Test
    void rewardsAreAsOfTheBlockThatIsAskedFor() {
        long earned = chain.balance(2);
        Hash beforeWithdrawal = chain.tip().header().hash();
        Hash beforeBoundary = chain.tip().header().previous();
        chain.add(1, chain.withdraw(2));
        try (TestIndex index = chain.writeTo(new TestIndex())) {
            Http http = index.http();

            assertThat(http.get("/v1/tip").ok().get("ledger")).hasToString("{\"state\":\"following\",\"reason\":null}");
            assertThat(http.metric("kedge_ledger_stopped")).isZero();
            assertThat(rewards(http, "")).isEqualTo("0");
            assertThat(rewards(http, "?until=" + beforeWithdrawal)).isEqualTo(Long.toString(earned));
            chain.undo(2);
            assertThat(chain.balance(2)).isPositive().isLessThan(earned);
            assertThat(rewards(http, "?until=" + beforeBoundary)).isEqualTo(Long.toString(chain.balance(2)));
            assertThat(rewards(
                            index.under("{hide: {credentials: ['" + TestChain.reward(2) + "']}}"),
                            "?until=" + beforeWithdrawal))
                    .isEqualTo("0");
        }
    }

    /** Preview began in Alonzo, and updates moved it to Babbage in epoch 3. */
    @Test
    void parametersAreThoseOfTheEpochOrOfTheBlock() {
        Http http = TestIndex.preview().http();
        JsonNode first = http.get("/v1/parameters?epoch=0").ok();

        assertThat(texts(first, "era", "decentralization", "utxoCostPerWord"))
                .containsExactly("alonzo", "1/1", "34482");
        assertThat(http.get("/v1/parameters?until=1").ok()).isEqualTo(first);
        assertThat(texts(http.get("/v1/parameters?epoch=3").ok(), "era", "decentralization", "utxoCostPerByte"))
                .containsExactly("babbage", "null", "4310");
        assertThat(http.get("/v1/parameters").ok())
                .isEqualTo(http.get("/v1/parameters?confirmations=0").ok());
        assertFails(http.get("/v1/parameters?epoch=99"), 404, "has not reached");
        assertFails(http.get("/v1/parameters?epoch=1&until=1"), 400, "epoch", "until");
    }

    @Test
    void anEraBeforeScriptsAllowsNone() {
        LedgerChain shelley = new LedgerChain(files ->
                files.withObject("/shelley/protocolParams/protocolVersion").put("major", 2));
        try (TestIndex index = shelley.writeTo(new TestIndex())) {
            JsonNode parameters = index.http().get("/v1/parameters").ok();

            assertThat(texts(
                            parameters,
                            "era",
                            "minUTxOValue",
                            "utxoCostPerByte",
                            "maxCollateralInputs",
                            "maxValueSize"))
                    .containsExactly("shelley", "1000000", "0", "0", "4000");
            assertThat(parameters.get("costModels")).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 6})
    void otherParametersFromANodeStopTheLedgerAloneOnceItIsInTheirEpoch(long epoch) {
        try (TestIndex index = chain.writeTo(new TestIndex())) {
            Http http = index.http();
            ProtocolParameters right = chain.state().parameters().inEpoch(epoch);
            index.writer().store(right.inEpoch(4));
            assertThat(http.get("/v1/tip").ok().at("/ledger/state").asText()).isEqualTo("following");

            index.writer()
                    .store(right.with(
                            new ParameterUpdate(new TreeMap<>(Map.of(Parameter.FIXED_FEE, ParameterValue.of(1))))));
            assertThat(http.metric("kedge_ledger_stopped")).isEqualTo(epoch == 5 ? 1 : 0);
            int written = chain.blocks().size();
            index.append(chain.growInto(7, 1)
                    .blocks()
                    .subList(written, chain.blocks().size()));
            index.rollBackTo(chain.undo(1));

            JsonNode tip = http.get("/v1/tip").ok();
            assertThat(tip.get("hash").asText())
                    .isEqualTo(chain.tip().header().hash().hex());
            assertThat(tip.at("/ledger/state").asText()).isEqualTo("stopped");
            assertThat(tip.at("/ledger/reason").asText()).contains("epoch " + epoch, "fixed fee");
            assertThat(http.metric("kedge_ledger_stopped")).isEqualTo(1);
            assertThat(rewards(http, "")).isEqualTo("null");
            assertThat(http.get("/v1/parameters?epoch=2").code()).isEqualTo("no_ledger");
            assertFails(http.get("/v1/parameters?epoch=2"), 501, "stopped", "fixed fee");
            assertThat(http.get("/v1/parameters?epoch=" + epoch)
                            .ok()
                            .get("txFeeFixed")
                            .asText())
                    .as("the node's")
                    .isEqualTo("1");
        }
    }

    @Test
    void aMatchedIndexHasNoLedger() {
        try (TestIndex index =
                TestIndex.matching(chain.genesis, List.of(TestChain.key(2))).append(chain.blocks())) {
            Http http = index.http();

            assertThat(http.get("/v1/tip").ok().at("/ledger/state").asText()).isEqualTo("absent");
            assertThat(http.metric("kedge_ledger_stopped")).isZero();
            assertThat(rewards(http, "")).isEqualTo("null");
            assertFails(http.get("/v1/parameters"), 501, "absent", "--match", "--node-socket");
        }
    }

    private static String rewards(Http http, String query) {
        return http.get(ACCOUNT + query).ok().get("rewards").asText();
    }

    private static List<String> texts(JsonNode object, String... names) {
        return Stream.of(names).map(name -> object.get(name).asText()).toList();
    }
}
