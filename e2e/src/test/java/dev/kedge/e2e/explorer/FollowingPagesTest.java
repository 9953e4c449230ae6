package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All parts of a page are as of one block, and it follows the chain or says that it is out of date. */
class FollowingPagesTest extends InBrowser {
    private static final long ADA = 1_000_000;

    @Test
    void aWalletsBalanceChartAndHistoryMoveTogether() {
        add(payment(1));
        serve();
        open("address", base(1, 2));
        awaitWallet(0, "1.000000 ADA", 1);
        recordBlocksNamed();

        index.append(chain.add());
        awaitWallet(1, "1.000000 ADA", 1);

        index.append(List.of(chain.add(payment(2).build()), chain.add(payment(4).build())));
        browser.awaitText(".as-of", "As of block 1. Out of date. The chain is at block 3.");
        awaitWallet(1, "1.000000 ADA", 1);
        browser.press("Show 2 new");
        awaitWallet(3, "7.000000 ADA", 3);

        index.switchTo(chain.undo(1), List.of(chain.add(), chain.add()));
        awaitWallet(4, "3.000000 ADA", 2);
        assertThat(rows(".dead")).hasSize(1);
        assertThat(browser.script("return [...window.blocksNamed]"))
                .as("the blocks that the page named at one moment")
                .isEqualTo(List.of("1", "3", "4"));
    }

    @Test
    void aRowThatAForkUndidLosesItsMarkWhenItComesBack() {
        add(payment(1));
        ForgedTx payment = add(payment(2));
        serve();
        open("address", base(1, 2));
        browser.awaitText(".summary", "All 2 shown");

        index.switchTo(chain.undo(1), List.of(chain.add(payment(4).build())));
        soon(() -> assertThat(rows(".dead")).containsExactly(payment.hash().hex()));
        index.append(chain.add(payment));
        soon(() -> assertThat(browser.texts("main").get(0)).doesNotContain("rolled back"));
        awaitWallet(2, "7.000000 ADA", 3);
    }

    @Test
    void aTransactionThatWasUndoneAndCameBackIsConfirmedAgain() {
        chain.add();
        ForgedTx payment = add(payment(1));
        serve();
        open("transaction", payment.hash());
        browser.awaitText(".facts", "Confirmations\n0");

        index.switchTo(chain.undo(1), List.of(chain.add(), chain.add()));
        browser.awaitText("main", "rolled back");
        index.append(List.of(chain.add(payment), chain.add()));
        browser.awaitText(".facts", "Confirmations\n1", "Block\n3");
        assertThat(browser.texts("main").get(0)).doesNotContain("rolled");

        index.switchTo(chain.undo(2), List.of(chain.add(), chain.add(), chain.add(payment)));
        browser.awaitText(".facts", "Confirmations\n0", "Block\n5");
    }

    @Test
    void anOutputLosesItsBadgeWhenItIsSpentAndTheReaderKeepsTheFocus() {
        ForgedTx payment = add(payment(1));
        serve();
        open("transaction", payment.hash());
        browser.awaitText(".pair", "#0 unspent");
        browser.script("document.querySelector('.pair > :last-child a').focus()");

        index.append(chain.add(spending(payment.output(0))));
        browser.awaitText(".pair", "#0 spent in");
        assertThat(browser.texts(".pair").get(0)).doesNotContainIgnoringCase("unspent");
        assertThat(browser.values(":focus", "title")).containsExactly(base(1, 2).toString());
        index.rollBackTo(chain.undo(1));
        browser.awaitText(".pair", "#0 unspent");
    }

    @Test
    void aListOfOutputsSaysThatItIsOutOfDateWhenOneIsSpent() {
        ForgedTx first = add(payment(1));
        add(payment(2));
        serve();
        browser.open(http, "?view=address&tab=utxos&id=" + base(1, 2));
        awaitWallet(1, "3.000000 ADA", 2);

        index.append(chain.add());
        awaitWallet(2, "3.000000 ADA", 2);
        index.append(chain.add(spending(first.output(0))));
        browser.awaitText(".as-of", "As of block 2. Out of date. The chain is at block 3.");
        browser.press("Update");
        awaitWallet(3, "2.000000 ADA", 1);
    }

    @Test
    void anAssetADrepABlockAndASearchFollowTheChainToo() {
        AssetId gold = asset(1, "Gold");
        Map<AssetId, BigInteger> ten = Map.of(gold, BigInteger.TEN);
        add(chain.tx().mint(ten).pay(base(1, 2), 5, ten).certificate(hex("8410" + key(8) + "06f6")));
        serve();

        open("asset", gold.fingerprint());
        browser.awaitText("main", "Supply\n10", "All 1 shown");
        index.append(chain.add(chain.tx().mint(ten).pay(base(1, 2), 5, ten).build()));
        browser.press("Update");
        browser.awaitText(".facts", "Supply\n20");
        assertThat(browser.texts("tbody td:last-child")).containsExactly("20");

        open("address", key(8));
        browser.awaitText("main", "registered", "No votes");
        index.append(
                chain.add(chain.tx().certificate(hex("8311" + key(8) + "06")).build()));
        browser.awaitText(".facts", "retired");

        open("block", 2);
        browser.awaitText("main", "none yet", "All 1 shown");
        index.rollBackTo(chain.undo(1));
        browser.awaitText("main", "A fork has rolled this block back.", "No transactions, as of block 1");

        ForgedTx awaited = payment(1).build();
        browser.search(awaited.hash().hex());
        browser.awaitText("main", "Nothing found");
        index.append(chain.add(awaited));
        browser.awaitText(".facts", "Confirmations\n0");
    }

    @Test
    void aPageSaysSoWhileTheServerIsSilentOrGone() {
        add(payment(1));
        serve();
        HealthThresholds anyAge = new HealthThresholds(Duration.ofDays(100_000), Duration.ofDays(100_000));
        try (Api synced = new Api(index.url, TestSettings.of(0, 100, 4, anyAge, null))) {
            browser.open(new Http(synced.port()), "");
            browser.awaitText("main", "synced", " ago");
            HeldAnswers answers = new HeldAnswers(browser);
            // The page asks for one tip at a time, so no other can come after its clock has moved.
            answers.hold("v1/tip");
            index.append(chain.add());
            answers.awaitAnswer("v1/tip");
            List<String> age = browser.texts(".facts small");
            answers.letPass(Duration.ofDays(3));
            soon(() -> assertThat(browser.texts(".facts").get(0)).doesNotContain("synced", age.get(0)));
            browser.awaitText(".as-of", "Out of date. Nothing has been heard from Kedge for 3 days");

            answers.release("v1/tip");
            browser.awaitText("main", "As of block 1. Following the chain.", "synced");
            browser.search(base(1, 2).toString());
            awaitWallet(1, "1.000000 ADA", 1);
        }
        browser.awaitText(".as-of", "As of block 1. Out of date.");
        awaitWallet(1, "1.000000 ADA", 1);
    }

    @Test
    void aDownloadThatAForkOvertakesEndsAsOfTheForkPoint(@TempDir Path downloads) throws IOException {
        OutputRef coin = chain.fund();
        for (int size : List.of(600, 300, 200)) {
            ForgedTx[] payments = new ForgedTx[size];
            for (int i = 0; i < size; i++) {
                payments[i] = new TxBuilder().spend(coin).pay(base(1, 2), 5).build();
                coin = payments[i].output(0);
            }
            chain.add(payments);
        }
        serve();
        open("address", base(1, 2));
        browser.awaitText(".summary", "as of block 2");
        HeldAnswers answers = new HeldAnswers(browser);
        answers.hold("limit=1000");
        browser.saveDownloadsIn(downloads);
        browser.press("Download CSV");
        answers.awaitAnswer("limit=1000");
        Hash forkPoint = chain.undo(1);
        index.rollBackTo(forkPoint);
        answers.release("limit=1000");

        Path file = downloads.resolve(base(1, 2).toString().substring(0, 24) + "-block-1.csv");
        soon(() -> assertThat(file).isNotEmptyFile());
        assertThat(Files.readAllLines(file, UTF_8)).hasSize(901).doesNotHaveDuplicates();
    }

    @Test
    void aDownloadThatIsAskedForBeforeThePageHasItsBlockWaitsForIt(@TempDir Path downloads) {
        add(payment(1));
        serve();
        browser.open(http, "?view=address&tab=utxos&id=" + base(1, 2));
        awaitWallet(0, "1.000000 ADA", 1);
        HeldAnswers answers = new HeldAnswers(browser);
        answers.hold("v1/tip");
        browser.saveDownloadsIn(downloads);
        browser.press("History");
        browser.press("Download CSV");
        answers.release("v1/tip");

        Path file = downloads.resolve(base(1, 2).toString().substring(0, 24) + "-block-0.csv");
        soon(() -> assertThat(file).isNotEmptyFile());
    }

    private TxBuilder payment(long ada) {
        return chain.tx().pay(base(1, 2), ada * ADA);
    }

    private static ForgedTx spending(OutputRef output) {
        return new TxBuilder().spend(output).pay(base(5, 6), ADA).build();
    }

    private static void awaitWallet(int height, String balance, int rows) {
        browser.awaitText(".summary", "All " + rows + " shown, as of block " + height + ".");
        browser.awaitText(".facts", "Balance\n" + balance, "as of block " + height);
        browser.awaitText(".chart figcaption", balance);
    }

    /** After each change of the page, notes all heights that it says it is as of. */
    private static void recordBlocksNamed() {
        browser.script("""
                window.blocksNamed = new Set();
                const main = document.querySelector("main");
                new MutationObserver(() => {
                  const heights = [...main.innerText.matchAll(/as of block (\\d+)/gi)].map((match) => match[1]);
                  window.blocksNamed.add([...new Set(heights)].join(" and "));
                  window.blocksNamed.delete("0");
                }).observe(main, { subtree: true, childList: true });""");
    }
}
