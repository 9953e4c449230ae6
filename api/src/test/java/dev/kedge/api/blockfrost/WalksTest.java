package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Page numbers get the guarantee, and are never worse than Blockfrost's. The wallet starts with outputs of 1 to 6 lovelace. */
class WalksTest extends OnTestChain {
    private static final String UTXOS = "/api/v0/addresses/" + enterprise(1) + "/utxos?count=2&page=";

    private ForgedTx paid;

    @BeforeEach
    void paySixOutputs() {
        TxBuilder tx = chain.tx();
        IntStream.rangeClosed(1, 6).forEach(lovelace -> tx.pay(enterprise(1), lovelace));
        paid = add(tx);
    }

    @Test
    void laterPagesAreAsOfTheFirstPagesBlockInAnyOrder() {
        assertThat(page(1)).isEqualTo("1 2 at 0");
        spendTheFirstAndAddASeventh();
        assertThat(List.of(page(3), page(2), page(4))).containsExactly("5 6 at 0", "3 4 at 0", "at 0");
    }

    @Test
    void theFirstPageAlwaysSeesThePresent() {
        page(2);
        spendTheFirstAndAddASeventh();
        assertThat(List.of(page(1), page(2))).containsExactly("2 3 at 1", "4 5 at 1");
    }

    @Test
    void aPageAskedForTwiceStartsANewWalk() {
        page(1);
        page(2);
        spendTheFirstAndAddASeventh();
        assertThat(List.of(page(2), page(3))).containsExactly("4 5 at 1", "6 7 at 1");
    }

    @Test
    void aLaterPageThatOvertakesItsFirstIsOfTheNewWalk() {
        IntStream.rangeClosed(1, 10).forEach(this::page);
        spendTheFirstAndAddASeventh();
        List<CompletableFuture<Http.Answer>> later = IntStream.rangeClosed(2, 10)
                .mapToObj(number -> http.getLater(UTXOS + number))
                .toList();
        assertThat(page(1)).isEqualTo("2 3 at 1");
        assertThat(later.stream().map(CompletableFuture::join).map(WalksTest::text))
                .startsWith("4 5 at 1", "6 7 at 1", "at 1");
    }

    @Test
    void twoWalksThatBeginAtOneBlockAreBothOfThatBlock() {
        assertThat(List.of(page(1), page(1), page(2))).containsExactly("1 2 at 0", "1 2 at 0", "3 4 at 0");
        spendTheFirstAndAddASeventh();
        assertThat(List.of(page(2), page(3), page(3))).containsExactly("3 4 at 0", "5 6 at 0", "5 6 at 0");
    }

    @Test
    void ofTwoWalksNeitherGetsAPageThatIsOlderThanItsFirst() {
        page(1);
        spendTheFirstAndAddASeventh();
        assertThat(List.of(page(1), page(2), page(2), page(3), page(3)))
                .containsExactly("2 3 at 1", "4 5 at 1", "4 5 at 1", "6 7 at 1", "6 7 at 1");
    }

    @Test
    void aPageThatWouldNotJoinUpAfterAForkIsRefusedOnce() {
        spendTheFirstAndAddASeventh();
        assertThat(page(1)).isEqualTo("2 3 at 1");
        undo(1);
        add(chain.tx().pay(enterprise(2), 1));
        Http.Answer refused = http.get(UTXOS + 2);
        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.body().get("message").asText()).contains("Start again at page 1");
        assertThat(List.of(page(2), page(1))).containsExactly("3 4 at 1", "1 2 at 1");
    }

    @Test
    void aForkThatChangesOnlyLaterPagesLetsTheWalkGoOn() {
        add(new TxBuilder().spend(paid.output(3)).pay(enterprise(1), 7));
        assertThat(page(1)).isEqualTo("1 2 at 1");
        undo(1);
        assertThat(List.of(page(2), page(3), page(4))).containsExactly("3 4 at 0", "5 6 at 0", "at 0");
    }

    @Test
    void aListThatHasEndedStaysEndedThroughAFork() {
        add(new TxBuilder().spend(paid.output(0)).pay(enterprise(2), 1));
        assertThat(List.of(page(1), page(2), page(3))).containsExactly("2 3 at 1", "4 5 at 1", "6 at 1");
        undo(1);
        assertThat(page(4)).isEqualTo("at 1");
    }

    @Test
    void anotherCallerOrAnotherListSharesNothing() {
        page(1);
        spendTheFirstAndAddASeventh();
        assertThat(text(http.send(HttpRequest.newBuilder(URI.create(http.base() + UTXOS + 2))
                        .header("project_id", "other"))))
                .isEqualTo("4 5 at 1");
        assertThat(text(http.get(UTXOS + "2&order=desc"))).isEqualTo("5 4 at 1");
        assertThat(page(2)).isEqualTo("3 4 at 0");
    }

    @Test
    void pollingALaterPageOfAnUnknownAddressSeesItArrive() {
        String second = "/api/v0/addresses/" + enterprise(9) + "/utxos?count=1&page=2";
        assertThat(http.get(second).status()).isEqualTo(404);
        add(chain.tx().pay(enterprise(9), 1).pay(enterprise(9), 2));
        assertThat(text(http.get(second))).isEqualTo("2 at 1");
    }

    private void spendTheFirstAndAddASeventh() {
        add(new TxBuilder().spend(paid.output(0)).pay(enterprise(1), 7));
    }

    private String page(int number) {
        return text(http.get(UTXOS + number));
    }

    private static String text(Http.Answer answer) {
        return (String.join(" ", Http.texts(answer.ok(), "/amount/0/quantity")) + " at "
                        + answer.raw()
                                .headers()
                                .firstValue("Kedge-Block-Height")
                                .orElseThrow())
                .strip();
    }
}
