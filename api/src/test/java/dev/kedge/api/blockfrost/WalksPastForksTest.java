package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a walk's next page reads after a fork that took none of its rows. An authorizer is asked about each row that is read. */
class WalksPastForksTest extends OnTestChain {
    private static final int LATE_PAGE = 3_000;
    private static final String WALLET = "/api/v0/addresses/" + enterprise(1);

    private final AtomicInteger rowsRead = new AtomicInteger();

    @Test
    void page3000ReadsWhatPage2Does() {
        index.append(chain.add(IntStream.rangeClosed(1, LATE_PAGE + 10)
                .mapToObj(
                        lovelace -> new TxBuilder().pay(enterprise(1), lovelace).build())
                .toArray(ForgedTx[]::new)));
        try (TestAuthorizer authorizer = new TestAuthorizer()) {
            authorizer.does(TestAuthorizer.allowing((question, item) -> rowsRead.incrementAndGet() > 0));
            Http counted = index.http(100, "anonymous: {}\n" + authorizer.rule(20_000));
            for (String order : new String[] {"asc", "desc"}) {
                assertIsFlat(counted, WALLET + "/utxos?order=" + order, 2);
                assertIsFlat(counted, WALLET + "/transactions?order=" + order, 2);
            }
            // The undone block adds to this history, but beyond the pages that the caller has.
            assertIsFlat(counted, WALLET + "/transactions?order=asc", 1);
        }
    }

    private void assertIsFlat(Http counted, String list, int paidInTheUndoneBlock) {
        int early = rowsReadAfterAFork(counted, list, 2, paidInTheUndoneBlock);
        assertThat(early).as(list).isBetween(1, 10);
        assertThat(rowsReadAfterAFork(counted, list, LATE_PAGE, paidInTheUndoneBlock))
                .as(list)
                .isEqualTo(early);
    }

    private int rowsReadAfterAFork(Http counted, String list, int page, int paidInTheUndoneBlock) {
        String pages = list + "&count=1&page=";
        add(chain.tx().pay(enterprise(paidInTheUndoneBlock), 1));
        counted.get(pages + 1).ok();
        if (page > 2) {
            counted.get(pages + (page - 1)).ok();
        }
        undo(1);
        rowsRead.set(0);
        Http.Answer next = counted.get(pages + page);
        int read = rowsRead.get();
        assertThat(next.ok()).hasSize(1).isEqualTo(http.get(pages + page).ok());
        return read;
    }
}
