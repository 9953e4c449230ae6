package dev.kedge.e2e.push;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.e2e.explorer.Browser;
import dev.kedge.e2e.support.RestartedServer;
import dev.kedge.e2e.support.StandIn;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

/** A browser's own EventSource, on another origin. */
class EventSourceTest {
    @Test
    void itResumesExactlyAfterARestartAndAForkMeanwhile() {
        TestChain chain = new TestChain();
        LongFunction<ForgedBlock> paying =
                lovelace -> chain.add(chain.tx().pay(enterprise(1), lovelace).build());
        try (TestIndex index = TestIndex.of(chain).append(List.of(paying.apply(1), paying.apply(2)));
                RestartedServer server = new RestartedServer();
                StandIn site = new StandIn((path, body) -> new StandIn.Reply(200, "<!doctype html>"));
                Browser browser = new Browser()) {
            server.start(index);
            browser.resultAt(site.base(), """
                    const source = new EventSource(arguments[0]);
                    window.rows = [];
                    source.addEventListener("add", (event) => rows.push(...JSON.parse(event.data).rows));
                    source.addEventListener("dropAbove", (event) => (rows = rows.filter((row) => row.block.slot <= JSON.parse(event.data).slot)));
                    """, server.base() + "/v1/movements?address=" + enterprise(1));
            Callable<Object> amounts = () -> browser.script("return rows.map((row) => row.output.lovelace).join()");
            eventually(() -> amounts.call().equals("1,2"));

            server.close();
            index.switchTo(chain.undo(1), List.of(paying.apply(3), paying.apply(4)));
            server.start(index);

            eventually(() -> amounts.call().toString().endsWith("4"));
            assertThat(browser.script("return rows.map((row) => row.output.lovelace).join()"))
                    .isEqualTo("1,3,4");
        }
    }
}
