package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.access.ApiKey;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.e2e.support.PrefixProxy;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The explorer's search and lists in a real browser, driven by the keyboard alone. */
class ExplorerTest extends InBrowser {
    private static final String HISTORY = "?view=address&id=" + base(1, 2);
    private static final String HTML = "<img src=x onerror=alert(1)>";
    private static final AssetId NAMED_IN_HTML = asset(1, HTML);
    private static final BigInteger LARGEST = BigInteger.TWO.pow(64).subtract(BigInteger.ONE);

    private final List<String> payments = new ArrayList<>();
    private OutputRef coin = chain.fund();

    /** A mint, and then 60 blocks of one payment each. */
    @BeforeEach
    void load() {
        byte[] described = new CborWriter()
                .map(1)
                .text(policy(1).hex())
                .map(1)
                .text(HTML)
                .map(3)
                .text("name")
                .text("<b>bold</b>")
                .text("image")
                .text("https://example.invalid/a.png")
                .text("big")
                .number(LARGEST)
                .toBytes();
        Map<AssetId, BigInteger> all = Map.of(NAMED_IN_HTML, LARGEST);
        ForgedTx mint = chain.tx()
                .mint(all)
                .pay(base(3, 2), 9_007_199_254_740_993L, all)
                .metadata(BigInteger.valueOf(721), described)
                .withdraw(reward(2), 1)
                .build();
        chain.add(mint);
        pay(60);
        serve();
    }

    @Test
    void oneBoxFindsEveryKindOfThingAndBackAndReloadWork() {
        browser.open(http, "");
        Map<Object, String> kinds = new LinkedHashMap<>();
        kinds.put(" " + base(1, 2) + " ", "ADDRESS");
        kinds.put(reward(2), "STAKE KEY");
        kinds.put(base(1, 2).hex(), "ADDRESS");
        kinds.put(key(1), "PAYMENT KEY");
        kinds.put(policy(1).hex().toUpperCase(Locale.ROOT), "POLICY");
        kinds.put(key(1).toString().substring(8), "PAYMENT KEY");
        kinds.put(NAMED_IN_HTML.fingerprint(), "ASSET");
        kinds.put(payments.get(0), "TRANSACTION");
        kinds.put(NAMED_IN_HTML.hex(), "ASSET");
        kinds.put(chain.tip().header().hash(), "BLOCK");
        kinds.put("hello", "SEARCH");
        kinds.put(7, "BLOCK");
        kinds.forEach((text, kind) -> {
            browser.search(text.toString());
            browser.awaitText(".kind", kind);
            soon(() -> assertThat(browser.texts(".loading, .failure")).isEmpty());
        });
        browser.driver.navigate().back();
        browser.awaitText("h1", "Nothing found");
        browser.driver.navigate().forward();
        browser.awaitText(".kind", "BLOCK");
        browser.driver.navigate().refresh();
        soon(() -> assertThat(rows("")).containsExactly(payments.get(6)));
    }

    @Test
    void aListPagesToItsEndInEitherOrderAndKeepsItsFiltersInTheUrl() {
        browser.open(http, HISTORY);
        browser.awaitText(".summary", "25 of 60, as of block 60");
        browser.press("Load more");
        browser.awaitText(".summary", "50 of 60");
        browser.press("Load more");
        browser.awaitText(".summary", "All 60 shown");
        assertThat(rows("")).isEqualTo(newestFirst());
        browser.awaitText(".facts", "0.000005 ADA");

        browser.type("[name=order]", "Oldest");
        soon(() -> assertThat(rows("")).isEqualTo(payments.subList(0, 25)));
        browser.type("[name=from]", "01022024");
        browser.awaitText(".summary", "No transactions");
        browser.driver.navigate().refresh();
        browser.awaitText(".summary", "No transactions");
        assertThat(browser.driver.getCurrentUrl()).endsWith("&order=oldest&from=2024-01-02");
        browser.driver.navigate().back();
        soon(() -> assertThat(rows("")).isEqualTo(payments.subList(0, 25)));

        browser.press("Addresses");
        soon(() -> assertThat(rows(""))
                .containsExactly(
                        base(1, 2).toString(), reward(2).toString(), base(3, 2).toString()));
    }

    @Test
    void backAndAForkThatTakesNoRowKeepTheReadersPlace() {
        browser.open(http, HISTORY);
        browser.awaitText(".summary", "25 of 60");
        browser.press("Load more");
        browser.awaitText(".summary", "50 of 60");
        String read = newestFirst().get(44);
        browser.type("tbody tr:nth-child(45) a", Keys.ENTER.toString());
        browser.awaitText(".heading", read);
        index.append(pay(10));
        index.append(chain.add());

        browser.driver.navigate().back();
        soon(() -> assertThat(browser.values("tbody a:focus", "title")).containsExactly(read));
        browser.awaitText("main", "Balance over time");
        assertThat(
                        browser.script(
                                "const {top} = document.activeElement.getBoundingClientRect(); return top > 0 && top < innerHeight"))
                .isEqualTo(true);
        List<String> loaded = rows("");
        assertThat(loaded).hasSizeGreaterThanOrEqualTo(55);

        index.switchTo(chain.undo(1), List.of(chain.add(), chain.add()));
        browser.awaitText(".as-of", "As of block 72.");
        assertThat(rows("")).isEqualTo(loaded);
    }

    @Test
    void aLongStateListOutlastsForksThatTakeNoneOfIt() {
        TxBuilder many = chain.tx();
        IntStream.range(0, 80).forEach(i -> many.pay(base(9, 9), 1));
        index.append(List.of(chain.add(many.build()), chain.add()));
        browser.open(http, "?view=address&tab=utxos&id=" + base(9, 9));
        for (String shown : List.of("25 of 80", "50 of 80")) {
            browser.awaitText(".summary", shown);
            browser.press("Load more");
        }
        for (int height = 62; height < 65; height++) {
            browser.awaitText(".summary", "75 of 80, as of block " + height);
            index.switchTo(chain.undo(1), List.of(chain.add(), chain.add()));
        }
        browser.awaitText(".summary", "75 of 80, as of block 65");
        browser.press("Load more");
        browser.awaitText(".summary", "All 80 shown");
        assertThat(browser.texts("tbody tr:nth-child(76) a:focus"))
                .as("the focus, after the last page")
                .hasSize(1);
    }

    @Test
    void anUndoneBlockLeadsToTheForkPointAndToItsReplacement() {
        Hash undone = chain.tip().header().hash();
        fork(2, 3);
        browser.open(http, "");
        browser.search(undone.hex());
        browser.awaitText(
                "main",
                "A fork has rolled this block back",
                "The chain forked after\nblock 58",
                "It went on with\nblock 59");
        open("block", undone + "&height=60");
        browser.press("60");
        soon(() -> assertThat(rows("")).containsExactly(payments.get(59)));
    }

    @Test
    void anErrorIsInPlainWordsAndOffersNoTryThatCannotHelp() {
        Map.of(
                        HISTORY + "&from=2024-03-01&to=2024-02-01",
                        "The date under From is later than the one under To",
                        "?view=transaction&id=abc",
                        "mistyped or missing",
                        "?view=block&id=" + "ab".repeat(32),
                        "of another network.",
                        "?view=pools",
                        "has no ledger")
                .forEach((page, words) -> {
                    browser.open(http, page);
                    browser.awaitText(".failure", words);
                    assertThat(browser.texts(".failure button, .failure code"))
                            .as(page)
                            .isEmpty();
                });
    }

    @Test
    void onAPhoneATapReadsTheChartTheDatesFitAndTheNoticeCoversNothing() {
        browser.atWidth(320, () -> {
            browser.open(http, HISTORY);
            browser.awaitText(".summary", "25 of 60");
            browser.awaitText(".chart figcaption", "00:10:");
            browser.tap(".chart svg", 0.25);
            browser.awaitText(".chart figcaption", "00:02:");
            assertThat(
                            browser.script(
                                    "return [...document.querySelectorAll('[type=date]')].map(field => { const free = document.body.appendChild(field.cloneNode()); const fits = field.offsetWidth >= free.offsetWidth; free.remove(); return fits })"))
                    .isEqualTo(List.of(true, true));
            browser.assertFitsItsWidth();

            fork(1, 1);
            browser.awaitText(".notice", "rolled back");
            assertThat(
                            browser.script(
                                    "return document.querySelector('.notice').getBoundingClientRect().top >= document.querySelector('tbody').getBoundingClientRect().bottom"))
                    .isEqualTo(true);
            browser.press("Close");
            assertThat(browser.texts(".notice")).containsExactly("");
            assertThat(rows(".dead")).hasSize(1);
        });
    }

    @Test
    void whenTheBudgetRunsOutItOffersToKeepSearching() {
        browser.open(index.http(25), "?view=address&relation=withdrawal&id=" + reward(2));
        for (String time : List.of("00:06:00", "00:01:50")) {
            browser.awaitText(".summary", "Searched back to 2024-01-01 " + time);
            assertThat(browser.texts(".summary").get(0)).doesNotContain("No ");
            browser.press("Keep searching");
        }
        browser.awaitText(".summary", "All 1 shown");
    }

    @Test
    void aCountThatIsALowerBoundSaysSo() {
        TxBuilder many = chain.tx();
        IntStream.range(0, 1_001).forEach(i -> many.pay(base(9, 9), 1));
        index.append(chain.add(many.build()));
        browser.open(http, "?view=address&tab=utxos&id=" + base(9, 9));
        browser.awaitText(".summary", "25 of 1,000+");
    }

    @Test
    void aForkUnderAnOpenListMarksItsRowsAndTheListGoesOn() {
        browser.open(http, HISTORY);
        browser.awaitText(".summary", "25 of 60");
        browser.awaitText(".facts", "as of block 60");
        List<String> before = newestFirst();
        List<String> places = browser.values("tbody tr", "offsetTop");
        fork(2, 3);
        browser.awaitText(".notice", "rolled back to block 58, which took 2 rows");
        browser.awaitText(".offer", "Show 3 new");
        assertThat(rows(".dead")).isEqualTo(before.subList(0, 2));
        assertThat(browser.values("tbody tr", "offsetTop")).isEqualTo(places);
        browser.awaitText(".facts", "as of block 58");

        browser.press("Load more");
        soon(() -> assertThat(rows(":not(.dead)")).isEqualTo(before.subList(2, 50)));
        browser.awaitText(".summary", "48 of 58, as of block 58");
        browser.press("Show 3 new");
        soon(() -> assertThat(rows("")).isEqualTo(newestFirst().subList(0, 25)));
    }

    @Test
    void aForkUnderAFinishedListAndUnderAStateListIsShownToo() {
        browser.open(http, HISTORY + "&order=oldest");
        browser.press("Load more");
        browser.awaitText(".summary", "50 of");
        browser.press("Load more");
        browser.awaitText(".summary", "All 60");
        fork(1, 2);
        browser.press("Show 2 new");
        soon(() -> assertThat(rows(":not(.dead)")).isEqualTo(payments));
        assertThat(rows(".dead")).hasSize(1);

        browser.press("UTxOs");
        browser.awaitText(".summary", "All 1 shown");
        String dead = payments.get(payments.size() - 1);
        fork(1, 1);
        browser.awaitText(".notice", "rolled back to block 60, which took 1 row");
        assertThat(List.of(rows(".dead"), rows(":not(.dead)")))
                .containsExactly(List.of(dead), newestFirst().subList(1, 2));
        browser.press("Show 1 new");
        soon(() -> assertThat(rows("")).isEqualTo(newestFirst().subList(0, 1)));
    }

    @Test
    void aStateListThatStartsAgainBeforeTheNewBranchComesOffersItsRows() {
        browser.open(http, HISTORY + "&tab=utxos");
        browser.awaitText(".summary", "All 1 shown");
        List<String> before = newestFirst();
        index.rollBackTo(undo(1));
        browser.awaitText(".summary", "All 1 shown, as of block 59");
        assertThat(rows(".dead")).containsExactly(before.get(0));
        assertThat(rows(":not(.dead)")).containsExactly(before.get(1));

        index.append(pay(1));
        browser.press("Show 1 new");
        soon(() -> assertThat(rows("")).isEqualTo(newestFirst().subList(0, 1)));
    }

    @Test
    void aBalanceThatAForkOvertakesOnItsWayIsReadAgain() {
        browser.open(http, "");
        browser.awaitText(".strip", "60");
        HeldAnswers answers = new HeldAnswers(browser);
        answers.hold("v1/balance");
        browser.search(base(1, 2).toString());
        browser.awaitText(".summary", "25 of 60");
        answers.awaitAnswer("v1/balance");
        fork(2, 3);
        browser.awaitText(".as-of", "As of block 60. Out of date. A fork has rolled this block back.");
        answers.release("v1/balance");
        browser.awaitText(".offer", "Show 3 new");
        browser.awaitText(".facts", "as of block 58");
    }

    @Test
    void afterAForkThatTheServerNeverSawTheListStartsAgain() {
        index.execute(
                "CREATE FUNCTION forget() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'; CREATE TRIGGER forget BEFORE INSERT ON orphan FOR EACH ROW EXECUTE FUNCTION forget()");
        browser.open(http, HISTORY);
        browser.awaitText(".summary", "25 of 60");
        fork(1, 2);
        browser.awaitText(".notice", "started again");
        assertThat(rows("")).isEqualTo(newestFirst().subList(0, 25));
        browser.open(http, HISTORY);
        browser.awaitText(".summary", "25 of 61");
        fork(21, 22);
        browser.awaitText(".notice", "started again");
        soon(() -> assertThat(rows("")).isEqualTo(newestFirst().subList(0, 25)));
    }

    @Test
    void theStripShowsAForkHappen() {
        browser.open(http, "");
        browser.awaitText(".strip", "60");
        String orphan = chain.tip().header().hash().hex();
        fork(1, 2);
        browser.awaitText(".strip .orphaned", orphan.substring(0, 8), "orphaned");
        browser.awaitText(".strip li:not(.orphaned)", "60\n", "61\n");
        browser.awaitText(".facts", "block 61");
    }

    @Test
    void whatStrangersWriteStaysTextAndNoQuantityIsRounded() {
        browser.open(http, "?view=policy&id=" + policy(1));
        browser.awaitText("tbody", HTML, "18,446,744,073,709,551,615");
        browser.press(HTML);
        browser.awaitText(".metadata", "<b>bold</b>", "https://example.invalid/a.png", LARGEST.toString());
        assertThat(browser.driver.getTitle()).startsWith(HTML);
        assertThat(browser.texts("main :is(img, b, [href^=http])")).isEmpty();
        browser.press("UTxOs");
        browser.awaitText("tbody", "9,007,199,254.740993 ADA");

        assertThat(http.get("/")
                        .raw()
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'")
                .doesNotContain("unsafe", "http");
        assertThat(Stream.of("%2e%2e%2fdocs%2fdocs.js", "Explorer.class", "none.js")
                        .map(file -> http.get("/explorer/" + file).status()))
                .allMatch(status -> status == 404 || status == 400);
    }

    @Test
    void itAsksForAKeyUntilItGetsTheRightOne() {
        browser.open(index.http(100, "keys: [{name: a, sha256: " + ApiKey.sha256("right") + "}]"), HISTORY);
        browser.type("#key input", "wrong" + Keys.ENTER);
        browser.awaitText("#key-reason", "not known here");
        browser.type("#key input", "right" + Keys.ENTER);
        browser.awaitText(".summary", "25 of 60");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("right");
    }

    @Test
    void aMatchedIndexSaysInWordsWhatItDoesNotKeep() {
        try (TestIndex matched =
                TestIndex.matching(chain.genesis, List.of(base(1, 2))).append(chain.blocks())) {
            browser.open(matched.http(), "");
            browser.awaitText("main", "some addresses or tokens alone", "is not indexed");
            browser.search(chain.tip().header().hash().hex());
            browser.awaitText("main", "Previous block", "is not indexed");
            browser.search(base(8, 9).toString());
            browser.awaitText("main", "Nothing found", "is not indexed");
            browser.search(base(1, 2).toString());
            browser.awaitText("main", "Balance", "as of block");
            browser.driver.get("about:blank");
        }
    }

    @Test
    void aHeightBeyondTheTipIsCalledThat() {
        browser.open(http, "");
        browser.search("123456");
        browser.awaitText("main", "no block at that height");
        assertThat(browser.texts("main").get(0)).doesNotContain("another network");
    }

    @Test
    void theDocsPageWorksUnderAProxysPathPrefix() throws IOException {
        try (PrefixProxy proxy = new PrefixProxy("/under/here", http)) {
            for (String page : List.of("/docs", "/docs/")) {
                browser.driver.get(proxy.base() + page);
                browser.awaitText("#api", "/v1/transactions", proxy.base());
            }
        }
    }

    private List<String> newestFirst() {
        List<String> reversed = new ArrayList<>(payments);
        Collections.reverse(reversed);
        return reversed;
    }

    private List<ForgedBlock> pay(int blocks) {
        return Stream.generate(() -> {
                    ForgedTx tx = new TxBuilder()
                            .spend(coin)
                            .pay(base(1, 2), 5)
                            .fee(blocks)
                            .build();
                    coin = new OutputRef(tx.hash(), 0);
                    payments.add(tx.hash().hex());
                    return chain.add(tx);
                })
                .limit(blocks)
                .toList();
    }

    private void fork(int depth, int blocks) {
        Hash forkPoint = undo(depth);
        index.switchTo(forkPoint, pay(blocks));
    }

    private Hash undo(int depth) {
        payments.subList(payments.size() - depth, payments.size()).clear();
        coin = new OutputRef(Typed.hash(payments.get(payments.size() - 1)).orElseThrow(), 0);
        return chain.undo(depth);
    }
}
