package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static dev.kedge.indexer.support.TestChain.address;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What the explorer says of a chain that stands still: its filters, its figures and its search. */
class TruthfulPagesTest extends InBrowser {
    private static final String HISTORY = "?view=address&id=" + base(1, 2);

    @Test
    void aListIsFilteredOnlyByWhatItsFieldsShow(@TempDir Path downloads) {
        add(chain.tx().pay(base(1, 2), 5));
        serve();
        browser.saveDownloadsIn(downloads);

        browser.open(http, HISTORY + "&from=2024-01-02");
        browser.awaitText(".summary", "No transactions");
        browser.type("[name=from]", Keys.BACK_SPACE.toString());
        browser.awaitText(".summary", "All 1 shown");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("from");
        browser.press("Download CSV");
        browser.awaitText(".download", "Saved 1 transaction");
        String name = base(1, 2).toString().substring(0, 24) + "-block-0.csv";
        soon(() -> assertThat(downloads.resolve(name)).isNotEmptyFile());
        assertThat(browser.values("[name=from]", "validationMessage")).containsExactly("");

        for (String unseen : List.of("&from=2024-02", "&to=1700000000", "&relation=proposal")) {
            browser.open(http, HISTORY + unseen);
            browser.awaitText(".summary", "All 1 shown");
        }
    }

    @Test
    void aRangeThatEndsAfterTheTipIsWhole(@TempDir Path downloads) {
        add(chain.tx().pay(base(1, 2), 5));
        serve();
        browser.saveDownloadsIn(downloads);

        browser.open(http, HISTORY + "&to=2024-01-01");
        browser.awaitText(".summary", "All 1 shown");
        browser.press("Download CSV");
        browser.awaitText(".download", "Saved 1 transaction");
        assertThat(browser.texts("main").get(0)).doesNotContain("does not cover");
        String name = base(1, 2).toString().substring(0, 24) + "-to-2024-01-01-block-0.csv";
        soon(() -> assertThat(downloads.resolve(name)).isNotEmptyFile());
    }

    @Test
    void anAddressOffersOnlyTheRelationsThatItCanHave() {
        add(chain.tx().pay(base(1, 2), 5));
        serve();

        browser.open(http, HISTORY + "&relation=witness");
        browser.awaitText(".summary", "All 1 shown");
        assertThat(browser.values("[name=relation] option", "value"))
                .containsExactly("", "input", "output", "reference", "unused");
        open("address", reward(2));
        soon(() -> assertThat(browser.values("[name=relation] option", "value")).contains("witness", "withdrawal"));
    }

    @Test
    void anInputThatIsAlsoTheCollateralIsNeverCalledUnspent() {
        ForgedTx funding = add(
                chain.tx().pay(base(1, 2), 5_000_000).pay(base(1, 2), 6_000_000).pay(base(1, 2), 7_000_000));
        ForgedTx failed = add(new TxBuilder()
                .spend(funding.output(0))
                .spend(funding.output(1))
                .collateral(funding.output(0))
                .failed());
        ForgedTx passed = add(new TxBuilder().spend(funding.output(2)).collateral(funding.output(2)));
        serve();

        open("transaction", failed.hash());
        soon(() -> assertThat(section("Inputs, not spent")).contains("6.000000").doesNotContain("5.000000"));
        assertThat(section("Inputs, taken as collateral")).contains("5.000000");
        open("transaction", passed.hash());
        soon(() -> assertThat(section("Collateral, spent as an input")).contains("7.000000"));
        assertThat(section("Collateral, not taken")).isEmpty();
    }

    @Test
    void theChartIsLevelWhileNothingMoves() {
        OutputRef coin = chain.fund();
        for (int block = 0; block <= 100; block++) {
            ForgedTx[] payments = new ForgedTx[block < 3 || block == 60 ? 130 : 0];
            for (int i = 0; i < payments.length; i++) {
                payments[i] = new TxBuilder()
                        .spend(coin)
                        .pay(enterprise(9), 1)
                        .pay(base(1, 2), 1_000)
                        .build();
                coin = payments[i].output(0);
            }
            chain.add(payments);
        }
        serve();

        for (Http server : List.of(http, index.http(25))) {
            browser.open(server, HISTORY);
            browser.awaitText(".chart", "0.520000 ADA");
            // The drawing is 1,000 units wide and high, so a block takes 10, and three quarters are at 250.
            Object offTheLine = browser.script("""
                    const line = document.querySelector(".chart .line");
                    const level = (from, to, y) => Array.from({length: to - from}, (_, i) => new DOMPoint(from + i, y));
                    return [...level(21, 600, 250), ...level(601, 1000, 0)]
                      .filter((point) => !line.isPointInStroke(point)).map((point) => point.x)""");
            assertThat(offTheLine).isEqualTo(List.of());
        }
    }

    @Test
    void theChartCountsAnOutputWhoseTransactionIsHidden() {
        add(chain.tx().pay(base(1, 2), 1));
        add(chain.tx().pay(base(1, 2), 20).pay(enterprise(6), 1));
        add(chain.tx().pay(base(1, 2), 300));
        serve();

        browser.open(index.under("{hide: {credentials: ['" + key(6) + "']}}"), HISTORY);
        browser.awaitText(".summary", "All 2 shown");
        browser.awaitText(".chart", "0.000321 ADA at 2024-01-01 00:00:20", "dashed");
        browser.type(".chart svg", Keys.ARROW_LEFT.toString().repeat(30) + Keys.ARROW_RIGHT);
        browser.awaitText(".chart figcaption", "0.000021 ADA at 2024-01-01 00:00:10");
    }

    @Test
    void aMarginIsNeverRounded() {
        Map<List<Long>, String> shown = Map.of(
                List.of(99_999L, 100_000L), "99.999%",
                List.of(1L, 3L), "33.333333…% (1/3)",
                List.of(Long.MAX_VALUE - 1, Long.MAX_VALUE), "99.999999…%",
                List.of(1L, 1L), "100%",
                List.of(0L, 1L), "0%");
        TxBuilder pools = chain.tx();
        shown.keySet()
                .forEach(margin -> pools.certificate(hex("8a03581c" + key(7).hashHex() + "5820" + "22".repeat(32)
                        + "0102d81e82" + "1b%016x1b%016x".formatted(margin.get(0), margin.get(1)) + "581d"
                        + reward(2).hex() + "8080f6")));
        ForgedTx tx = add(pools);
        serve();

        open("transaction", tx.hash());
        browser.awaitText(
                "main", shown.values().stream().map(text -> "Margin\n" + text).toArray(String[]::new));
    }

    @Test
    void metadataKeysThatReadTheSameAreAllShown() {
        byte[] twins = new CborWriter()
                .map(2)
                .number(1)
                .text("by number")
                .text("1")
                .text("by text")
                .toBytes();
        ForgedTx tx = add(chain.tx().metadata(BigInteger.ONE, twins));
        serve();

        open("transaction", tx.hash());
        soon(() -> assertThat(browser.texts(".metadata :is(dt, dd)"))
                .containsExactly("1", "by text", "1 (number)", "by number"));
    }

    @Test
    void aCredentialsBalanceCountsOnePartAndSaysWhich() {
        add(chain.tx()
                .pay(enterprise(1), 5)
                .pay(base(9, 1), 900)
                .pay(base(9, 2), 800)
                .pay(address("70" + key(3).hashHex()), 6)
                .pay(address("20" + key(9).hashHex() + key(3).hashHex()), 700)
                .pay(enterprise(4), 7)
                .pay(address("70" + key(4).hashHex()), 600));
        serve();

        String paymentKey = Bech32.encode(key(1).hash(), "addr_vkh");
        Map<Object, Integer> spendable = Map.of(
                key(1).hashHex(),
                5,
                key(1),
                5,
                paymentKey,
                5,
                "A" + paymentKey.substring(1),
                5,
                key(2).hashHex(),
                0,
                Bech32.encode(key(3).hash(), "script"),
                6,
                key(4),
                7);
        spendable.forEach((spelling, lovelace) -> {
            open("address", spelling);
            browser.awaitText(".facts", "Balance\n0.00000" + lovelace + " ADA", "with this payment part");
            browser.awaitText(".summary", lovelace > 0 ? "All 1 shown" : "No transactions");
            assertThat(browser.texts("main").get(0)).doesNotContainPattern("0\\.000[6-9]0");
        });
        open("address", reward(1));
        browser.awaitText(".facts", "0.000900 ADA", "with this stake part");
        open("address", key(4).hashHex());
        browser.awaitText("main", "Both a key and a script have this hash");
        assertThat(browser.texts("main").get(0)).doesNotContain("ADA");
    }

    @Test
    void searchTakesWhatIsPasted() {
        ForgedTx tx = proposal();
        IntStream.rangeClosed(1, 1_002).forEach(block -> chain.add());
        serve();
        String hash = tx.hash().hex();

        browser.open(http, "");
        for (String text : List.of(
                '"' + hash + '"',
                "“" + hash + "”,",
                "'0x" + hash.toUpperCase(Locale.ROOT) + "'",
                "\\x" + hash + ".",
                hash.substring(0, 30) + " \u200b" + hash.substring(30),
                "https://explorer.invalid/tx/" + hash + "?tab=utxo",
                hash + "#0")) {
            assertThat(search(text)).as(text).contains("TRANSACTION", hash);
        }
        for (String text : List.of(hash + "00", actionId(tx, 0))) {
            assertThat(search(text)).as(text).contains("PROPOSAL", hash + "#0");
            browser.awaitText("main", "Put a question to the vote", "has no ledger", "No votes");
        }
        for (String text : List.of("1 002", "1\u202f002", "1.002", "1'002", "#1002", "Block 1,002")) {
            assertThat(search(text)).as(text).startsWith("BLOCK").contains("1,002");
        }
        assertThat(search("web+cardano:" + base(1, 2) + "?amount=1")).startsWith("ADDRESS");
    }

    @Test
    void searchRefusesWhatIsMistypedForTheRightReason() {
        ForgedTx tx = proposal();
        serve();
        String id = actionId(tx, 0);
        String mistyped = id.substring(0, id.length() - 1) + (id.endsWith("q") ? "p" : "q");

        browser.open(http, "");
        for (Map.Entry<String, String> refusal : List.of(
                Map.entry(mistyped, "checksum is wrong"),
                Map.entry(base(1, 2).toString().substring(0, 60), "checksum is wrong"),
                Map.entry(actionId(tx, 1), "has no proposal #1"),
                Map.entry(tx.hash() + "01", "has no proposal #1"),
                Map.entry(tx.hash() + "#7", "has no output or proposal #7"),
                Map.entry("61" + "ab".repeat(31) + "00", "Search takes"),
                Map.entry("60" + "ab".repeat(31) + "00", "Search takes"),
                Map.entry("0 0", "Search takes"),
                Map.entry("ab".repeat(28), "No policy, pool, key or script"),
                Map.entry("Epoch 9", "has not begun"),
                Map.entry("61" + "ab".repeat(28), "That address is of another network"),
                Map.entry(Bech32.encode(new byte[32], "addr_sk"), "signing key"))) {
            assertThat(search(refusal.getKey())).as(refusal.getKey()).contains("Nothing found");
            browser.awaitText("main", refusal.getValue());
        }
    }

    private ForgedTx proposal() {
        return add(chain.tx()
                .pay(base(1, 2), 5)
                .item(20, hex("840a581d" + reward(7).hex() + "8106" + "8261785820" + "11".repeat(32))));
    }

    private static String actionId(ForgedTx tx, int index) {
        return Bech32.encode(hex(tx.hash().hex() + "%02x".formatted(index)), "gov_action");
    }

    /** Pastes the text, and gives the heading of the page that it leads to. */
    private static String search(String text) {
        browser.script(
                "document.querySelector('.heading')?.remove(); document.querySelector('#search input').value = arguments[0]",
                text);
        browser.type("#search input", Keys.ENTER.toString());
        soon(() -> assertThat(browser.texts(".heading")).isNotEmpty());
        return browser.texts(".heading").get(0);
    }

    private static String section(String title) {
        return String.join(
                "",
                browser.texts("section").stream()
                        .filter(text -> text.startsWith(title))
                        .toList());
    }
}
