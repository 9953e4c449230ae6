package dev.kedge.api;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a generated chain seldom has, on a pruned index. */
class PrunedCornersTest {
    private final TestChain chain = TestChain.withoutLedger();

    @Test
    void aDatumOutlastsItsFirstTransactionInALaterOneAndIsRefusedWithoutAny() {
        ForgedTx first = chain.tx().item(1, withDatum(1)).item(1, withDatum(2)).build();
        chain.add(first);
        chain.add(new TxBuilder()
                .spend(new OutputRef(first.hash(), 0))
                .spend(new OutputRef(first.hash(), 1))
                .pay(enterprise(1), 5)
                .build());
        long last = chain.tip().header().slot();
        chain.add(chain.tx().item(1, withDatum(1)).build());
        try (TestIndex index = prunedTo(last)) {
            JsonNode repeated =
                    index.http().get("/v1/datums/" + Hash.of(new byte[] {1})).ok();
            assertThat(repeated.get("cbor").asText()).isEqualTo("01");
            assertThat(repeated.get("firstSeen").isNull()).isTrue();
            assertThat(index.http().get("/v1/datums/" + Hash.of(new byte[] {2})).code())
                    .isEqualTo("pruned");
            assertThat(index.http().get("/v1/datums/" + Hash.of(new byte[] {3})).code())
                    .isEqualTo("not_found");
        }
    }

    @Test
    void aTransactionThatTheRulesHideByAPrunedInputIsNotShown() {
        ForgedTx secret = chain.tx().pay(enterprise(7), 5).build();
        ForgedTx spending = new TxBuilder()
                .spend(new OutputRef(secret.hash(), 0))
                .pay(enterprise(1), 5)
                .build();
        chain.add(secret, spending);
        try (TestIndex index = prunedTo(chain.tip().header().slot())) {
            String path = "/api/v0/txs/" + spending.hash() + "/cbor";
            index.http().get(path).ok();
            assertThat(index.under("{hide: {credentials: [" + TestChain.key(7) + "]}}")
                            .get(path)
                            .status())
                    .isEqualTo(410);
        }
    }

    @Test
    void theOldBalancesOfAnOwnerWithMarksStayRight() {
        Deque<OutputRef> owned = new ArrayDeque<>();
        List<Integer> counts = new ArrayList<>();
        for (int block = 0; block < 24; block++) {
            TxBuilder tx = chain.tx();
            IntStream.range(0, Math.min(owned.size(), 40)).forEach(input -> tx.spend(owned.remove()));
            IntStream.range(0, 100).forEach(output -> tx.pay(enterprise(1), 1));
            ForgedTx paying = tx.build();
            IntStream.range(0, 100).forEach(output -> owned.add(new OutputRef(paying.hash(), output)));
            chain.add(paying);
            counts.add(owned.size());
        }
        try (TestIndex index = prunedTo(chain.blocks().get(11).header().slot())) {
            assertThat(index.tables().get("balance_mark")).doesNotStartWith("0 rows");
            for (int block = 11; block < counts.size(); block++) {
                String path = "/v1/balance?address=" + enterprise(1) + "&until="
                        + chain.blocks().get(block).header().hash();
                assertThat(index.http().get(path).ok().get("lovelace").asInt()).isEqualTo(counts.get(block));
            }
            index.assertSound();
        }
    }

    @Test
    void aFollowerThatKeepsUpGoesOnWhileWhatItHasIsPruned() {
        chain.add(chain.tx().pay(enterprise(1), 5).build());
        chain.add();
        long last = chain.tip().header().slot();
        try (TestIndex index = TestIndex.of(chain)) {
            String list = "/v1/transactions?address=" + enterprise(1);
            String cursor = index.http().get(list).ok().get("followCursor").asText();
            ForgedTx news = chain.tx().pay(enterprise(1), 6).build();
            index.append(chain.add(news))
                    .append(Stream.generate(chain::add).limit(20).toList())
                    .pruneTo(last);
            assertThat(Http.texts(
                            index.http().get(Http.withCursor(list, cursor)).ok().get("items"), "/hash"))
                    .containsExactly(news.hash().hex());

            index.pruneTo(last + 10);
            assertThat(index.http().get(Http.withCursor(list, cursor)).code()).isEqualTo("pruned");
        }
    }

    private TestIndex prunedTo(long slot) {
        IntStream.range(0, TestChain.NETWORK.securityParameter()).forEach(block -> chain.add());
        TestIndex index = TestIndex.of(chain);
        index.pruneTo(slot);
        index.sweep();
        assertThat(index.prunedSlot()).isEqualTo(slot);
        return index;
    }

    private static byte[] withDatum(int number) {
        return TestChain.hex("a300581d" + enterprise(2).hex() + "0105028201d818410" + number);
    }
}
