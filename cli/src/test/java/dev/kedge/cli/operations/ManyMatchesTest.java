package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Kupo's API has no paging, so its longest answers must not need the memory to hold them. */
class ManyMatchesTest {
    private static final int MATCHES = 400_000;
    private static final int HEAP_MEGABYTES = 128;
    private static final int TO_A_TRANSACTION = 400;
    private static final AssetId TOKEN = TestChain.asset(1, "T");

    @Test
    void anAnswerLargerThanTheHeapIsStreamed() throws IOException, InterruptedException {
        try (TestIndex index = new TestIndex()) {
            fill(index);
            try (KedgeProcess serve = KedgeProcess.inHeap(
                    HEAP_MEGABYTES + "m", "serve", "--port", 0, "--db-url", index.url.withPassword())) {
                URI all = URI.create(serve.http().base() + "/kupo/matches/" + enterprise(1) + "?unspent");
                InputStream body = HttpClient.newHttpClient()
                        .send(HttpRequest.newBuilder(all).build(), HttpResponse.BodyHandlers.ofInputStream())
                        .body();
                int next = MATCHES;
                try (JsonParser json = new ObjectMapper().createParser(body)) {
                    while (json.nextToken() != null) {
                        if (json.currentToken().isNumeric()
                                && json.currentName().equals("coins")
                                && json.getIntValue() != --next) {
                            fail("%d came in place of %d", json.getIntValue(), next);
                        }
                    }
                    assertThat(json.currentLocation().getByteOffset()).isGreaterThan(HEAP_MEGABYTES << 20);
                }
                assertThat(next).isZero();
                // Below the holding tables' window, a token is found among all the outputs of the transactions that
                // moved it.
                assertThat(serve.http()
                                .get("/kupo/matches/" + TOKEN.policy() + ".*?spent_after=8000&spent_before=8020")
                                .ok())
                        .hasSize(3);
                assertThat(serve.output()).doesNotContain("OutOfMemory");
            }
        }
    }

    /** Each output's lovelace is its number. */
    private static void fill(TestIndex index) {
        TestChain chain = new TestChain();
        Address owner = enterprise(1);
        OutputRef coin = chain.fund();
        index.writer().startAtGenesis(chain.genesis, true);
        for (int first = 0; first < MATCHES; first += TO_A_TRANSACTION) {
            TxBuilder tx = new TxBuilder().spend(coin).pay(enterprise(2), 1, Map.of(TOKEN, BigInteger.ONE));
            if (first == 0) {
                tx.mint(Map.of(TOKEN, BigInteger.ONE));
            }
            IntStream.range(first, first + TO_A_TRANSACTION).forEach(number -> tx.pay(owner, number));
            ForgedTx made = tx.build();
            chain.add(made);
            coin = made.output(0);
        }
        List<ForgedBlock> blocks = chain.blocks();
        for (int first = 0; first < blocks.size(); first += 250) {
            index.append(blocks.subList(first, first + 250));
        }
        index.writer().buildIndexes();
    }
}
