package dev.kedge.e2e;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.TestIndex;
import dev.kedge.client.KedgeApiException;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Listener;
import dev.kedge.client.Outage;
import dev.kedge.client.OutageListener;
import dev.kedge.client.Transaction;
import dev.kedge.client.UtxoTracker;
import dev.kedge.e2e.support.RestartedServer;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The Java client's followers outlast a real server's stop, and end only on what no retry can mend. */
class ClientOutagesTest {
    private static final String WALLET = enterprise(1).toString();

    /** More than the client's retries, after which any other call gives up. */
    private static final int MANY_FAILURES = 3;

    private final TestChain chain = new TestChain();
    private final TestIndex index = TestIndex.of(chain);
    private final RestartedServer server = new RestartedServer();
    private final KedgeClient kedge = KedgeClient.at(server.base() + "/v1").withRetries(1);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Watcher watcher = new Watcher();

    /** Notes what it hears as words. */
    private static final class Watcher implements Listener<Transaction> {
        final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        final List<Outage> outages = new CopyOnWriteArrayList<>();
        volatile String position;

        @Override
        public void add(List<Transaction> rows, String from) {
            position = from;
            rows.forEach(row -> heard.add("block " + row.block().height()));
        }

        @Override
        public void dropAbove(long slot, String from) {
            heard.add("drop above " + slot);
        }

        @Override
        public void onOutage(Outage outage) {
            outages.add(outage);
            if (outage.failures() == MANY_FAILURES) {
                // The cause varies, since a server that is stopping answers 503 before it refuses connections.
                heard.add("held up");
            }
        }

        @Override
        public void onRecovery(Outage outage) {
            heard.add("recovered");
        }

        void hears(String... words) throws InterruptedException {
            for (String word : words) {
                assertThat(heard.poll(1, MINUTES)).isEqualTo(word);
            }
        }
    }

    @AfterEach
    void stop() throws InterruptedException {
        threads.shutdownNow();
        try (index;
                server) {
            assertThat(threads.awaitTermination(1, MINUTES))
                    .as("an interrupt ends a follower")
                    .isTrue();
        }
    }

    @Test
    void followWaitsForAServerThatIsNotThereYetAndRidesOutItsRestartAndAForkMeanwhile() throws Exception {
        pay(1);
        pay(2);
        threads.execute(() -> kedge.transactions().address(WALLET).follow(null, watcher));
        watcher.hears("held up");
        server.start(index);
        watcher.hears("recovered", "block 0", "block 1");
        assertThat(watcher.outages)
                .extracting(Outage::since)
                .containsOnly(watcher.outages.get(0).since());
        assertThat(watcher.outages.get(0).error().code()).isEqualTo("unreachable");

        server.close();
        watcher.hears("held up");
        index.rollBackTo(chain.undo(1));
        pay(4);
        pay(8);
        server.start(index);
        watcher.hears("recovered", "drop above 0", "block 1", "block 2");

        server.close();
        watcher.hears("held up");
    }

    @Test
    void aTrackerRidesOutARestartAndRefusesAnotherChainOnce() throws Exception {
        pay(1);
        server.start(index);
        UtxoTracker tracker = new UtxoTracker(kedge.utxos().address(WALLET));
        tracker.refresh();
        Future<?> following = threads.submit(
                () -> tracker.follow(set -> watcher.heard.add(set.balance().lovelace() + " lovelace"), watcher));
        watcher.hears("1 lovelace");
        server.close();
        watcher.hears("held up");
        pay(2);
        server.start(index);
        watcher.hears("recovered", "3 lovelace");

        try (TestIndex other = new TestIndex();
                server) {
            other.writer().startAtGenesis(new ChainGenerator(ChainShape.small(1)).genesis(), false);
            server.start(other);
            assertThatThrownBy(() -> following.get(1, MINUTES))
                    .cause()
                    .isInstanceOfSatisfying(
                            KedgeApiException.class,
                            refusal -> assertThat(refusal.code()).isEqualTo("other_chain"));
            assertThat(tracker.refresh().balance().lovelace()).isZero();
        }
    }

    @Test
    void aListenerCanGiveUp() {
        OutageListener impatient = new OutageListener() {
            @Override
            public void onOutage(Outage outage) {
                throw outage.error();
            }
        };
        assertThatThrownBy(() -> new UtxoTracker(kedge.utxos()).follow(set -> {}, impatient))
                .isInstanceOf(KedgeApiException.class)
                .hasMessageContaining("does not answer");
    }

    @Test
    void aPositionCarriesItsConfirmations() throws Exception {
        pay(1);
        pay(2);
        server.start(index);
        Future<?> first = threads.submit(
                () -> kedge.transactions().address(WALLET).confirmations(1).follow(null, watcher));
        watcher.hears("block 0");
        first.cancel(true);
        assertThat(kedge.transactions().address(WALLET).page(watcher.position).items())
                .isEmpty();
    }

    private void pay(long lovelace) {
        index.append(chain.add(chain.tx().pay(enterprise(1), lovelace).build()));
    }
}
