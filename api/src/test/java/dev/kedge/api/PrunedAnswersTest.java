package dev.kedge.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds a pruned index to a full one of the same chain, in all four APIs and for many subjects. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PrunedAnswersTest {
    private static final int PRUNED = 69;

    private final ChainGenerator generator =
            new ChainGenerator(ChainShape.small(5).withEpochLength(300));
    private final List<ForgedBlock> blocks =
            Stream.generate(generator::next).limit(100).toList();
    private final TestIndex full = new TestIndex();
    private final TestIndex pruned = new TestIndex();
    private final Header last = blocks.get(PRUNED).header();
    private final String tip = generator.tip().hash().hex();
    private List<String> addresses;
    private List<String> assets;

    @BeforeAll
    void load() {
        Stream.of(full, pruned).forEach(index -> {
            index.writer().startAtGenesis(generator.genesis(), false);
            index.append(blocks);
        });
        pruned.pruneTo(blocks.get(40).header().slot());
        pruned.sweep();
        pruned.pruneTo(last.slot());
        addresses = some(full.http().walk("/v1/addresses?limit=1000", "/address").stream()
                .filter(address -> address.startsWith("addr"))
                .toList());
        assets = some(full.http().walk("/v1/assets?limit=1000").stream()
                .map(asset -> asset.get("policy").asText() + asset.get("name").asText())
                .toList());
    }

    @AfterAll
    void close() {
        full.close();
        pruned.close();
    }

    @Test
    void theTipNamesTheLastPrunedBlock() {
        assertThat(pruned.http().get("/v1/tip").ok().at("/prunedTo/hash").asText())
                .isEqualTo(last.hash().hex());
        assertThat(full.http().get("/v1/tip").ok().get("prunedTo").isNull()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "addresses",
                "credentials",
                "assets?include=supply,token",
                "mints",
                "certificates",
                "votes",
                "utxos",
                "rewards",
                "proposals"
            })
    void theListsThatAreNoHistoryStayWhole(String list) {
        String path = "/v1/" + list + (list.contains("?") ? "&" : "?") + "limit=1000";
        assertThat(pruned.http().pages(path)).isEqualTo(full.http().pages(path));
    }

    @Test
    void soDoesWhatEachSubjectHoldsAsOfAnyBlockFromTheLastPrunedOn() {
        for (String until : List.of(
                tip, last.hash().hex(), blocks.get(PRUNED + 5).header().hash().hex())) {
            for (String address : addresses) {
                assertSame("/v1/balance?until=" + until + "&address=" + address);
            }
            for (String asset : assets) {
                assertSameRows("/v1/utxos?until=" + until + "&asset=" + asset);
                assertSameRows("/v1/holdings?until=" + until + "&asset=" + asset);
            }
        }
        for (String address : addresses) {
            assertSame("/api/v0/addresses/" + address);
            assertSame("/api/v0/addresses/" + address + "/utxos");
            assertSame("/kupo/matches/" + address + "?unspent");
        }
        assertThat(pruned.http()
                        .get("/v1/utxos?until="
                                + blocks.get(PRUNED - 1).header().hash())
                        .code())
                .isEqualTo("pruned");
    }

    @Test
    void soDoAccountsAndWhetherAnAddressWasUsed() {
        Set<String> accounts = new TreeSet<>(full.http().walk("/v1/addresses?limit=1000", "/stakeAddress"));
        accounts.remove("null");
        for (String account : some(List.copyOf(accounts))) {
            Stream.of("", "/addresses", "/utxos", "/delegations", "/registrations")
                    .forEach(rest -> assertSame("/api/v0/accounts/" + account + rest));
        }
        Map<String, Object> used = Map.of("addresses", addresses, "untilBlock", tip);
        assertThat(pruned.http().post("/address/used", used).ok())
                .isEqualTo(full.http().post("/address/used", used).ok());
    }

    @Test
    void everyUnspentOutputIsFoundByItsReference() {
        for (JsonNode output : some(full.http().walk("/v1/utxos?limit=1000&toSlot=" + last.slot()))) {
            assertSame("/v1/outputs/" + output.get("tx").asText() + "/" + output.get("index"));
            assertSame("/kupo/matches/" + output.get("index") + "@"
                    + output.get("tx").asText());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/v1/transactions/%s",
                "/v1/outputs/%s/0",
                "/v1/transactions?hash=%s",
                "/api/v0/txs/%s",
                "/api/v0/txs/%s/utxos",
                "/kupo/matches/*@%s"
            })
    void aTransactionIsWholeOrGoneAndOneThatNeverWasIsUnknown(String path) {
        List<JsonNode> transactions = some(full.http().walk("/v1/transactions?limit=1000&fromSlot=0"));
        assertThat(refusedAmong(
                        transactions, tx -> path.formatted(tx.get("hash").asText())))
                .isNotEmpty()
                .allMatch(tx -> tx.at("/block/slot").asLong() <= last.slot());
        assertSame(path.formatted("7".repeat(64)));
        assertSameRows("/v1/utxos?tx=" + String.join(",", Http.texts(transactions, "/hash")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api/v0/addresses/%s/transactions",
                "/api/v0/addresses/%s/transactions?order=desc",
                "/api/v0/addresses/%s/total",
                "/kupo/matches/%s",
                "/kupo/matches/%s?spent"
            })
    void anAnswerThatCannotSayThatItIsShortIsWholeOrRefused(String path) {
        assertThat(refusedAmong(addresses, path::formatted)).isNotEmpty().hasSizeLessThan(addresses.size());
    }

    @Test
    void aHistoryAfterThePrunedBlocksIsWholeInEachApi() {
        for (String address : addresses) {
            assertSame("/v1/transactions?include=inputs,change&after=" + last.hash() + "&address=" + address);
            assertSame("/api/v0/addresses/" + address + "/transactions?from=" + (last.height() + 1));
            assertSame("/kupo/matches/" + address + "?spent_after=" + (last.slot() + 1));
        }
        Map<String, Object> history = Map.of(
                "addresses", addresses, "untilBlock", tip, "slotLimits", Map.of("from", last.slot(), "to", 1_000_000));
        assertThat(pruned.http().post("/transaction/history", history).ok())
                .isEqualTo(full.http().post("/transaction/history", history).ok());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "transactions?sort=chain",
                "transactions?sort=-chain",
                "transactions?sort=-fee",
                "movements?sort=chain"
            })
    void aNewWalkOfAHistoryGetsWhatIsLeftAndSaysWhetherThatIsAll(String list) {
        Set<Boolean> met = new HashSet<>();
        for (String filter : Stream.concat(Stream.of(""), addresses.stream().map(address -> "&address=" + address))
                .toList()) {
            String path = "/v1/" + list + "&limit=200" + filter;
            List<JsonNode> pages = pruned.http().pages(path);
            boolean complete = pages.get(pages.size() - 1).get("complete").asBoolean();
            met.add(complete);
            assertThat(pages.stream().flatMap(page -> page.get("items").valueStream()))
                    .as(path)
                    .containsExactlyElementsOf(full.http().walk(path).stream()
                            .filter(row -> complete || row.at("/block/slot").asLong() > last.slot())
                            .toList());
        }
        assertThat(met).hasSize(2);
    }

    @Test
    void aCursorOrAnAnchorAmongThePrunedBlocksIsRefused() {
        String list = "/v1/transactions?limit=5";
        String byFee = list + "&sort=-fee";
        String cursor = full.http().get(list).ok().get("nextCursor").asText();
        assertThat(Stream.of(
                        Http.withCursor(list, cursor),
                        list + "&after=" + blocks.get(PRUNED - 5).header().hash(),
                        list + "&sort=-chain&after="
                                + blocks.get(PRUNED - 5).header().hash(),
                        Http.withCursor(
                                byFee,
                                full.http().get(byFee).ok().get("nextCursor").asText()),
                        list + "&toSlot=" + last.slot(),
                        list + "&block=" + last.hash()))
                .allSatisfy(path ->
                        assertThat(pruned.http().get(path).code()).as(path).isEqualTo("pruned"));
    }

    @Test
    void aListThatStaysWholeGoesOnAfterAPrunedTransaction() {
        for (JsonNode mint : some(full.http().walk("/v1/mints?limit=1000"))) {
            assertSame("/v1/mints?limit=3&after=" + mint.at("/block/hash").asText() + ":"
                    + mint.get("tx").asText());
        }
    }

    @Test
    void aDatumOrScriptIsFoundWhileAnyTransactionThatSpellsItOutIsLeft() {
        Map<String, Long> lastSlots = new TreeMap<>();
        for (ForgedBlock block : blocks) {
            for (Transaction tx : generator
                    .genesis()
                    .network()
                    .blockReader()
                    .read(Span.of(block.cbor()))
                    .transactions()) {
                tx.datums()
                        .keySet()
                        .forEach(hash -> lastSlots.put(
                                "/kupo/datums/" + hash, block.header().slot()));
                tx.scriptHashes()
                        .forEach(hash -> lastSlots.put(
                                "/kupo/scripts/" + hash.hashHex(),
                                block.header().slot()));
            }
        }
        assertThat(refusedAmong(List.copyOf(lastSlots.keySet()), path -> path))
                .hasSizeLessThan(lastSlots.size())
                .allMatch(path -> lastSlots.get(path) <= last.slot());
    }

    /** The others must get the full index's answer. */
    private <T> List<T> refusedAmong(List<T> subjects, Function<T, String> path) {
        List<T> refused = new ArrayList<>();
        for (T subject : subjects) {
            Http.Answer answer = pruned.http().get(path.apply(subject));
            if (answer.status() == 410) {
                assertThat(answer.body().toString()).contains("has been pruned", "height " + last.height());
                refused.add(subject);
            } else {
                assertThat(answer.body())
                        .as(path.apply(subject))
                        .isEqualTo(full.http().get(path.apply(subject)).body());
            }
        }
        return refused;
    }

    private void assertSame(String path) {
        assertThat(pruned.http().get(path).body())
                .as(path)
                .isEqualTo(full.http().get(path).body());
    }

    private void assertSameRows(String path) {
        assertThat(pruned.http().walk(path)).as(path).isEqualTo(full.http().walk(path));
    }

    /** A dozen or so, from the first to the last. */
    private static <T> List<T> some(List<T> all) {
        assertThat(all).isNotEmpty();
        int step = Math.max(1, all.size() / 12);
        return IntStream.range(0, all.size())
                .filter(place -> (all.size() - 1 - place) % step == 0)
                .mapToObj(all::get)
                .toList();
    }
}
