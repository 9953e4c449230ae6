package dev.kedge.e2e.explorer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A test of the explorer on a chain of its own. It fails if the browser's console shows an error. */
@ResourceLock("browser")
abstract class InBrowser {
    static Browser browser;

    /** The chains delegate to pools that are not registered, which a ledger would pass over. */
    final TestChain chain = TestChain.withoutLedger();

    TestIndex index;
    Http http;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
            browser = null;
        }
    }

    @AfterEach
    void leave() {
        try (TestIndex used = index) {
            browser.driver.get("about:blank");
            assertThat(browser.errors()).isEmpty();
        }
    }

    /** Adds the transaction in a block of its own. */
    ForgedTx add(TxBuilder builder) {
        ForgedTx tx = builder.build();
        chain.add(tx);
        return tx;
    }

    /** Indexes the chain so far. */
    void serve() {
        index = TestIndex.of(chain);
        http = index.http();
    }

    void open(String view, Object id) {
        browser.open(http, "?view=" + view + "&id=" + id);
    }

    /** The full identifier in each row's first link. */
    static List<String> rows(String which) {
        return browser.values("tbody tr" + which + " td:first-child a", "title");
    }
}
