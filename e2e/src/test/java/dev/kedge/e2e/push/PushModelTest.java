package dev.kedge.e2e.push;

import static dev.kedge.indexer.support.Following.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.EventReader;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.Receiver;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Movement;
import dev.kedge.client.Watchlist;
import dev.kedge.client.WebhookMessage;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two receivers keep a copy of a changing watchlist's movements, while the chain forks, the writers are killed and the receivers fail. */
class PushModelTest {
    private static final String QUERY = "/v1/movements?watchlist=deposits&limit=3";
    private static final int STEPS = 60;
    private static final int STEPS_TO_A_KILL = 20;

    private final ChainShape shape = ChainShape.small(5).withStart(Instant.now().minusSeconds(3_600));
    private final WatchedChain chain = new WatchedChain(shape);
    private final TestIndex database = new TestIndex();
    private final Receiver receiver = new Receiver();
    private final Copy byWebhook = new Copy();
    private final Copy byStream = new Copy();
    private final Set<String> seenIds = new HashSet<>();
    private final List<Integer> ports = List.of(Ports.free(), Ports.free());
    private final Random random = new Random(5);
    private final StringBuilder logs = new StringBuilder();
    private volatile boolean over;

    @TempDir
    Path folder;

    @Test
    void bothCopiesEndEqualToTheChains() throws Exception {
        Random luck = new Random(6);
        receiver.replies = post -> receive(post, luck);
        Files.writeString(folder.resolve("rules"), Keys.RULES);
        Files.writeString(
                folder.resolve("webhooks"),
                "webhooks:\n" + receiver.entry("deposits", QUERY).replace("}", ", key: owner}"));
        ChainFiles.writeConfig(folder, shape);
        List<KedgeProcess> running = new ArrayList<>(List.of(run(0)));
        try (database;
                receiver;
                TestNode node = chain.node) {
            Following.awaitTip(database.url, node.tip().hash());
            running.add(run(1));
            Watchlist list = KedgeClient.at(Keys.ownerOf(database).base())
                    .withKey(Keys.OWNER)
                    .watchlist("deposits")
                    .create();
            CompletableFuture<Void> streaming =
                    CompletableFuture.runAsync(this::stream, task -> new Thread(task).start());

            for (int step = 1; step <= STEPS; step++) {
                int depth = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0;
                chain.fork(depth, depth + 1);
                if (step % STEPS_TO_A_KILL == STEPS_TO_A_KILL / 2) {
                    killTheWriter(running);
                } else if (step % 2 == 0) {
                    change(list);
                } else if (step % 7 == 0) {
                    awaitBoth(running, streaming);
                }
            }
            awaitBoth(running, streaming);
            over = true;

            assertThat(byWebhook.movements()).hasSizeGreaterThan(50).isEqualTo(chain.movements());
            assertThat(byStream.movements()).isEqualTo(chain.movements());
            assertThat(List.of(byWebhook.dropped(), byStream.dropped())).doesNotContain(0);
            assertThat(receiver.posts.size()).as("with repeats").isGreaterThan(seenIds.size());
            assertThat(new KedgeProcess("status", "--db-url", database.url.withPassword()).succeed())
                    .containsPattern("Webhook  deposits: \\d+ blocks? behind");
            running.forEach(KedgeProcess::close);
            streaming.get(2, TimeUnit.MINUTES);
            running.forEach(kedge -> logs.append(kedge.output()));
            assertThat(logs)
                    .contains("Webhook deposits")
                    .doesNotContain(Receiver.SECRET.substring(6), "/hook", "\tat ");
        } finally {
            over = true;
            running.forEach(KedgeProcess::close);
        }
    }

    /** It may fail before it has taken a message, or after. */
    private int receive(Receiver.Post post, Random luck) {
        int dice = luck.nextInt(12);
        if (dice == 0) {
            return 500;
        }
        WebhookMessage<Movement> message = WebhookMessage.verify(
                Receiver.SECRET, post.headers()::get, post.body().getBytes(UTF_8), Movement.class);
        if (seenIds.add(post.id())
                && message.type().equals(post.json().get("type").asText())) {
            byWebhook.apply(post.json());
        }
        return dice == 1 ? Receiver.HANG_UP : 200;
    }

    /** It goes to either server, and now and then hangs up by itself. */
    private void stream() {
        Random luck = new Random(7);
        for (String lastId = null; !over; ) {
            try (EventReader events =
                    new EventReader("http://127.0.0.1:" + ports.get(luck.nextInt(2)) + QUERY, Keys.OWNER, lastId)) {
                for (EventReader.Event event = events.next();
                        event != null;
                        event = luck.nextInt(10) == 0 ? null : events.next()) {
                    byStream.apply(event.data());
                    lastId = event.id();
                }
            } catch (IOException away) {
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    private void change(Watchlist list) {
        Following.awaitTip(database.url, chain.node.tip().hash());
        List<Address> all = chain.node.generator.cast().addresses();
        boolean adds = random.nextInt(4) > 0;
        List<Address> some = Stream.generate(() -> all.get(random.nextInt(all.size())))
                .limit(2)
                .toList();
        List<String> texts = some.stream().map(Address::toString).toList();
        assertThat((adds ? list.add(texts) : list.remove(texts)).get(0).since().hash())
                .isEqualTo(chain.node.tip().hash().hex());
        some.forEach(address -> chain.noteChange(address, adds));
    }

    private void killTheWriter(List<KedgeProcess> running) {
        int writer = running.get(0).http().metric("kedge_writer") > 0 ? 0 : 1;
        running.get(writer).sigkill();
        logs.append(running.get(writer).output());
        running.set(writer, run(writer));
    }

    private void awaitBoth(List<KedgeProcess> running, CompletableFuture<Void> streaming) {
        Hash tip = chain.node.tip().hash();
        try {
            eventually(() -> byWebhook.isAt(tip) && byStream.isAt(tip));
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(
                    "At the tip: the webhook %s, the stream %s (%s). The logs: %s"
                            .formatted(
                                    byWebhook.isAt(tip),
                                    byStream.isAt(tip),
                                    streaming,
                                    running.stream().map(KedgeProcess::output).toList()),
                    e);
        }
    }

    private KedgeProcess run(int place) {
        return new KedgeProcess(
                "run",
                "--relay",
                chain.node.relay.address(),
                "--node-config",
                folder.resolve("config.json"),
                "--db-url",
                database.url.withPassword(),
                "--port",
                ports.get(place),
                "--access",
                folder.resolve("rules"),
                "--webhooks",
                folder.resolve("webhooks"));
    }
}
