package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.paging.PageRequest;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.search.UtxosByLovelace;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortLimitTest {
    @Test
    void aSortOfTooManyRowsIsRefusedUnlessItIsNarrowerOrHasAnIndex() {
        TestChain chain = new TestChain();
        TxBuilder many = chain.tx();
        IntStream.range(0, 50_000).forEach(i -> many.pay(TestChain.enterprise(1), i % 1_000));
        Hash old = chain.add(many.build()).header().hash();
        IntStream.rangeClosed(0, TestChain.NETWORK.securityParameter()).forEach(i -> chain.add());
        try (TestIndex index = TestIndex.of(chain)) {
            Http.Answer refused = index.http().get("/v1/utxos?sort=lovelace&until=" + old);
            assertThat(List.of(refused.status(), refused.code())).containsExactly(422, "sort_too_large");
            JsonNode page = index.http()
                    .get("/v1/utxos?sort=-lovelace&limit=2&fromSlot=0&count=true&until=" + old)
                    .ok();
            assertThat(Http.texts(page.get("items"), "/index")).containsExactly("999", "1999");
            assertThat(page.get("count")).hasToString("{\"atLeast\":1000,\"exact\":false}");

            JsonNode indexed =
                    index.http().get("/v1/utxos?sort=lovelace&limit=2").ok();
            assertThat(Http.texts(indexed.get("items"), "/index")).containsExactly("0", "1000");
        }
    }

    @Test
    void aRangeThatIsTooLargeToSortAndLiesFarAlongTheIndexIsReachedThroughAnEmptyPage() {
        TestChain chain = new TestChain();
        TxBuilder early = chain.tx();
        IntStream.range(0, 60_000).forEach(i -> early.pay(TestChain.enterprise(1), 1));
        chain.add(early.build());
        TxBuilder late = chain.tx();
        IntStream.range(0, 50_002).forEach(i -> late.pay(TestChain.enterprise(1), 2));
        long slot = chain.add(late.build()).header().slot();
        try (TestIndex index = TestIndex.of(chain)) {
            String list = "/v1/utxos?sort=lovelace&limit=2&fromSlot=" + slot;
            JsonNode first = index.http().get(list).ok();
            assertThat(first.get("items")).isEmpty();
            JsonNode second = index.http()
                    .get(Http.withCursor(list, first.get("nextCursor").asText()))
                    .ok();
            assertThat(Http.texts(second.get("items"), "/lovelace")).containsExactly("2", "2");
            assertThat(Http.texts(second.get("items"), "/index")).containsExactly("0", "1");
        }
    }

    @Test
    void aFewOldOutputsAreSortedWithoutReadingWhatTheirOwnerHasSpentSince() {
        TestChain chain = new TestChain();
        Address owner = TestChain.enterprise(1);
        ForgedTx last = chain.tx().pay(owner, 7).build();
        long slot = chain.add(last).header().slot();
        for (int i = 0; i < 3; i++) {
            last = chain.tx().spend(last.output(0)).pay(owner, i).build();
            chain.add(last);
        }
        try (TestIndex index = TestIndex.of(chain);
                Snapshots snapshots = Snapshots.single(index.url)) {
            BlockRef old = snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                UtxoSearch search = UtxoSearch.of(new Owners(Set.of(owner), Owners.Part.EITHER), Tokens.any(snapshot));
                BlockRef until = snapshot.blockAt(slot).orElseThrow();
                assertThat(UtxosByLovelace.of(snapshot, until, search, BigInteger.ZERO))
                        .isEmpty();
                assertThat(UtxosByLovelace.of(snapshot, snapshot.tip(), search, BigInteger.ZERO))
                        .isPresent();
                return until;
            });
            assertThat(index.http()
                            .walk("/v1/utxos?sort=lovelace&address=" + owner + "&until=" + old.hash(), "/lovelace"))
                    .containsExactly("7");
        }
    }

    @Test
    void aForgedCursorFindsNoOutputBelowTheLeastAskedFor() {
        TestChain chain = new TestChain();
        Address owner = TestChain.enterprise(1);
        chain.add(chain.tx().pay(owner, 1).pay(owner, 5).pay(owner, 9).build());
        Map<String, List<String>> asked =
                Map.of("sort", List.of("lovelace"), "minLovelace", List.of("5"), "address", List.of(owner.toString()));
        try (TestIndex index = TestIndex.of(chain);
                Snapshots snapshots = Snapshots.single(index.url)) {
            String cursor = snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                Query query = new Arguments(asked).on(snapshot.network(), snapshot::accepts);
                Edge atZero = new Edge(Range.ALL.from(), List.of(FilteredList.sortValue(BigInteger.ZERO)), false);
                return PageRequest.of(new UtxoList(), query, snapshot.origin())
                        .codec()
                        .encode(new Cursor(
                                Cursor.Kind.NEXT,
                                Cursor.Until.CHOSEN,
                                ShortPoint.of(snapshot.tip()),
                                null,
                                null,
                                atZero,
                                0,
                                0));
            });
            JsonNode page = index.http()
                    .get("/v1/utxos?sort=lovelace&minLovelace=5&address=" + owner + "&cursor=" + cursor)
                    .ok();
            assertThat(Http.texts(page.get("items"), "/lovelace")).containsExactly("5", "9");
        }
    }

    @Test
    void aSortOfAPolicysOldOutputsCountsItsTransactionsAndNotTheirOtherOutputs() {
        TestChain chain = new TestChain();
        AssetId token = TestChain.asset(1, "T");
        TxBuilder many = chain.tx().mint(Map.of(token, BigInteger.TWO));
        many.pay(TestChain.enterprise(2), 9, Map.of(token, BigInteger.ONE));
        IntStream.range(0, 56_000).forEach(i -> many.pay(TestChain.enterprise(1), 1));
        many.pay(TestChain.enterprise(2), 8, Map.of(token, BigInteger.ONE));
        Hash old = chain.add(many.build()).header().hash();
        IntStream.range(0, 2 * TestChain.NETWORK.securityParameter()).forEach(i -> chain.add());
        try (TestIndex index = TestIndex.of(chain)) {
            assertThat(index.http()
                            .walk("/v1/utxos?sort=lovelace&policy=" + token.policy() + "&until=" + old, "/index"))
                    .containsExactly("56001", "0");
        }
    }

    @Test
    void aSortOfAnAirdropsOutputsCountsItsOneTransaction() {
        TestChain chain = new TestChain();
        AssetId token = TestChain.asset(1, "T");
        TxBuilder airdrop = chain.tx().mint(Map.of(token, BigInteger.valueOf(56_000)));
        IntStream.range(0, 56_000).forEach(i -> airdrop.pay(TestChain.enterprise(1), i, Map.of(token, BigInteger.ONE)));
        chain.add(airdrop.build());
        try (TestIndex index = TestIndex.of(chain)) {
            JsonNode page = index.http()
                    .get("/v1/utxos?sort=-lovelace&limit=2&policy=" + token.policy())
                    .ok();
            assertThat(Http.texts(page.get("items"), "/index")).containsExactly("55999", "55998");
        }
    }
}
