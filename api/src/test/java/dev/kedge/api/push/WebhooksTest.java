package dev.kedge.api.push;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.Api;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Receiver;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.KedgeException;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator's file, and what a receiver gets. */
class WebhooksTest extends OnTestChain {
    private static final String DEPOSITS = "/v1/movements?address=" + enterprise(1);

    private final Receiver receiver = new Receiver();

    @TempDir
    Path folder;

    @AfterEach
    void closeTheReceiver() {
        receiver.close();
    }

    @Test
    void theStandardsOwnPackageVerifiesEachOfTheThreeEvents() throws IOException {
        pay(1);
        try (Webhooks running = start(receiver.entry("deposits", DEPOSITS));
                NodeProgram standard = new NodeProgram("standard-webhooks.mjs", http)) {
            awaitTypes("add", "caughtUp");
            index.switchTo(
                    chain.undo(1),
                    List.of(chain.add(chain.tx().pay(enterprise(1), 2).build())));
            awaitTypes("add", "caughtUp", "dropAbove", "add", "caughtUp");

            for (Receiver.Post post : receiver.posts) {
                assertThat(standard.result(
                                Map.of("secret", Receiver.SECRET, "headers", post.headers(), "body", post.body())))
                        .isEqualTo(post.json());
                assertThat(standard.outcome(Map.of(
                                        "secret",
                                        Receiver.SECRET,
                                        "headers",
                                        post.headers(),
                                        "body",
                                        post.body() + " "))
                                .has("error"))
                        .isTrue();
            }
            assertThat(receiver.posts).extracting(Receiver.Post::id).doesNotHaveDuplicates();
        }
    }

    @Test
    void aMessageThatMayHaveArrivedIsRepeatedAsItWasEvenAfterARestartAndAFork() throws IOException {
        pay(1);
        receiver.replies = post -> Receiver.HANG_UP;
        try (Webhooks running = start(receiver.entry("deposits", DEPOSITS))) {
            eventually(() -> receiver.posts.size() > 1);
        }
        index.switchTo(chain.undo(1), List.of(chain.add()));
        receiver.replies = post -> 200;

        try (Webhooks running = start(receiver.entry("deposits", DEPOSITS))) {
            awaitTypes("add", "dropAbove", "caughtUp");
        }
    }

    @Test
    void aReceiverThatRedirectsOrIsDeadHoldsUpNoOtherAndShowsInTheMetrics() throws IOException {
        pay(1);
        pay(2);
        try (Receiver redirecting = new Receiver()) {
            redirecting.replies = post -> 307;
            String dead = receiver.entry("dead", DEPOSITS).replace(receiver.url(), "http://127.0.0.1:" + Ports.free());
            try (Webhooks running =
                    start(dead + redirecting.entry("moved", DEPOSITS) + receiver.entry("alive", DEPOSITS))) {
                awaitTypes("add", "caughtUp");
                eventually(() -> http.metric("kedge_webhook_failures{name=\"dead\"") > 1
                        && redirecting.posts.size() > 1
                        && lagOf("alive") == 0);

                assertThat(redirecting.posts).allMatch(post -> post.path().equals("/hook"));
                assertThat(List.of(lagOf("dead"), lagOf("moved"))).containsOnly(2.0);
                redirecting.replies = post -> 200;
                eventually(() -> lagOf("moved") == 0 && http.metric("kedge_webhook_failures{name=\"moved\"") == 0);
            }
        }
    }

    @Test
    void aNameIsTheSameHoweverItsAccentsWereSaved() throws IOException {
        String text = "webhooks: [{name: %s, url: 'http://127.0.0.1:1/', secret: %s, query: /v1/blocks}]"
                .formatted("cafe\u0301", Receiver.SECRET);

        assertThat(fileOf(text).read(TestChain.NETWORK))
                .extracting(Webhook::name)
                .containsExactly("caf\u00e9");
    }

    @Test
    void aMistakeInTheFileHasItsLineAndNoSecret() {
        String good = """
                webhooks:
                  - name: deposits
                    url: http://127.0.0.1:1/secret-path
                    secret: %s
                    query: %s
                """.formatted(Receiver.SECRET, DEPOSITS);
        Map.of(
                        good.replace("http:", "ftp:"),
                        "line 3: `webhooks[0].url` must be an http",
                        good.replace("whsec_", ""),
                        "line 4: `webhooks[0].secret` must be whsec_",
                        good.replace("secret:", "secert:"),
                        "line 4: `webhooks[0]` has an unknown field `secert`",
                        good.replace("secret: ", "secret:"),
                        "not valid YAML",
                        good.replace("movements", "utxos"),
                        "line 5: `webhooks[0].query` is not a request that Kedge can follow. Only an event list",
                        good.replace("address=", "adress="),
                        "Did you mean `address`?",
                        good.replace(DEPOSITS, "/v1/movements?address=" + hash(1)),
                        "does not say which part",
                        good.replace(DEPOSITS, "/v1/tip"),
                        "line 5: `webhooks[0].query` must start with a list's path",
                        good.replace(DEPOSITS, "/v1/movements?watchlist=a"),
                        "line 2: `webhooks[0]` follows a watchlist",
                        good + good.substring("webhooks:\n".length()),
                        "line 6: `webhooks[1]` has the name of an earlier")
                .forEach((text, cause) -> assertThatThrownBy(() -> fileOf(text).read(TestChain.NETWORK))
                        .isInstanceOf(KedgeException.class)
                        .hasMessageContaining(cause)
                        .message()
                        .doesNotContain(Receiver.SECRET.substring(6), "secret-path"));
    }

    @Test
    void aBlockThatAForkCanUndoIsNoStart() {
        assertThatThrownBy(() -> start(receiver.entry("deposits", DEPOSITS + "&after=" + chain.undo(0))))
                .hasMessageContaining("Use `fromSlot`");
    }

    @Test
    void anotherQueryUnderAnOldNameIsAMistakeToo() throws IOException {
        try (Webhooks running = start(receiver.entry("deposits", DEPOSITS))) {
            awaitTypes("caughtUp");
        }

        assertThatThrownBy(() -> start(receiver.entry("deposits", "/v1/blocks")))
                .hasMessageContainingAll("line 2", "another query", "new name");
    }

    private double lagOf(String name) {
        return http.metric("kedge_webhook_lag_blocks{name=\"" + name + "\"");
    }

    private void pay(long lovelace) {
        add(chain.tx().pay(enterprise(1), lovelace));
    }

    /** Of the messages with different ids. */
    private void awaitTypes(String... types) {
        Supplier<List<String>> heard = () -> receiver.posts.stream()
                .map(post -> post.id() + " " + post.body())
                .distinct()
                .map(text -> text.replaceFirst("(?s).*?\"type\":\"(\\w+).*", "$1"))
                .toList();
        eventually(() -> heard.get().size() >= types.length);
        assertThat(heard.get()).containsExactly(types);
    }

    private WebhookFile fileOf(String text) throws IOException {
        return new WebhookFile(
                Files.writeString(folder.resolve("webhooks.yaml"), text),
                ListRoutes.LISTS,
                AccessFile.read(Files.writeString(folder.resolve("rules"), Keys.RULES)));
    }

    private Webhooks start(String entries) throws IOException {
        WebhookFile file = fileOf("webhooks:\n" + entries);
        Webhooks webhooks = Webhooks.open(index.url, file, file.read(TestChain.NETWORK), Api.DEFAULT_SCAN_BUDGET);
        webhooks.start(() -> true);
        return webhooks;
    }
}
