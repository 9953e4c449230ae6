package dev.kedge.e2e;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.client.Balance;
import dev.kedge.client.Collected;
import dev.kedge.client.Holding;
import dev.kedge.client.KedgeApiException;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Movement;
import dev.kedge.client.Query;
import dev.kedge.client.RolledBackException;
import dev.kedge.client.Utxo;
import dev.kedge.client.UtxoSet;
import dev.kedge.client.UtxoTracker;
import dev.kedge.client.examples.WalletBalance;
import dev.kedge.e2e.support.Printed;
import dev.kedge.e2e.support.StandIn;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.Cast;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The client keeps a UTxO set in step, and walks state lists, against a real index that follows a forking node. */
class UtxoTrackerTest {
    private static final String UTXOS = "/v1/utxos/query";
    private static final String MOVEMENTS = "/v1/movements/query";

    private final TestIndex index = new TestIndex();
    private final TestNode node = new TestNode(10).grow(20);
    private final Follower follower = node.followedBy(index);
    private final Http http = index.http();
    private final KedgeClient direct = KedgeClient.at(http.base());

    /** The path and the status of each answer that {@link #watched} got. */
    private final List<String> answers = new CopyOnWriteArrayList<>();

    /** It may reply in the server's place. */
    private volatile Function<String, Optional<StandIn.Reply>> beforeRequest = path -> Optional.empty();

    private final StandIn proxy = new StandIn((path, body) -> {
        StandIn.Reply reply = beforeRequest.apply(path).orElseGet(() -> StandIn.Reply.of(http.post(path, body)));
        answers.add(path + " " + reply.status());
        return reply;
    });
    private final KedgeClient watched = proxy.client();

    @AfterEach
    void close() throws Exception {
        try (index;
                node;
                proxy) {
            follower.close();
        }
    }

    @Test
    void everySetIsThatOfItsBlockThroughForksBetweenAnyTwoPagesAndIsReadOnce() {
        Cast cast = node.generator.cast();
        String[] wallet = {
            Bech32.encode(cast.busiestKey().hash(), "addr_vkh"),
            cast.addresses().get(0).toString(),
            cast.addresses().get(1).toString()
        };
        // Pages this small end within transactions.
        UtxoTracker tracker = new UtxoTracker(watched.utxos().address(wallet).pageSize(5));
        assertExact(tracker.refresh(), direct.utxos().address(wallet));
        fork(0, 4);
        Random random = new Random(1);
        beforeRequest = path -> {
            if (random.nextInt(6) == 0) {
                int depth = 1 + random.nextInt(3);
                fork(depth, depth);
            }
            return Optional.empty();
        };
        answers.clear();
        for (int round = 0; round < 16; round++) {
            int depth = random.nextInt(4);
            fork(depth, depth + 1);
            UtxoSet set = tracker.refresh();
            assertExact(set, direct.utxos().address(wallet));
            assertThat(set.balance())
                    .isEqualTo(
                            direct.balanceOf(wallet).until(set.until().hash()).get());
        }
        assertThat(answers).allMatch(answer -> answer.startsWith(MOVEMENTS));
        assertThat(answers).filteredOn((MOVEMENTS + " 409")::equals).hasSizeGreaterThan(8);
    }

    @Test
    void itReadsAgainWhenItsStartingBlockDies() {
        UtxoTracker tracker = new UtxoTracker(watched.utxos());
        tracker.refresh();
        // Once before it has a cursor, and once after.
        fork(2, 3);
        assertThat(readsAgain(tracker)).isTrue();
        fork(0, 2);
        assertThat(readsAgain(tracker)).isFalse();
        fork(3, 3);
        assertThat(readsAgain(tracker)).isTrue();
    }

    @Test
    void itUndoesAForkWithinItsLimitAndReadsAgainAfterADeeperOne() {
        UtxoTracker tracker = new UtxoTracker(watched.utxos(), 40);
        String start = tracker.refresh().until().hash();
        fork(0, 12);
        List<Movement> moved = direct.movements().after(start).collect().items();
        long lastForgotten = moved.get(moved.size() - 41).block().height();
        int deepestUndone = (int) (node.tip().height() - lastForgotten);
        assertThat(deepestUndone).isBetween(1, 10);
        assertThat(readsAgain(tracker)).isFalse();
        fork(deepestUndone, deepestUndone);
        assertThat(readsAgain(tracker)).isFalse();
        assertThat(answers).contains(MOVEMENTS + " 409");
        fork(deepestUndone + 1, deepestUndone + 1);
        assertThat(direct.block(start)).isPresent();
        assertThat(readsAgain(tracker)).isTrue();
    }

    @Test
    void itGoesOnAfterAFailureInTheMiddleOfABlockAndAfterAnInstanceThatNeverHeldItsStart() {
        UtxoTracker tracker = new UtxoTracker(watched.utxos().pageSize(7));
        tracker.refresh();
        fork(0, 4);
        onRequest(2, () -> Optional.of(new StandIn.Reply(500, "{\"code\": \"internal\"}")));
        assertThatThrownBy(tracker::refresh).isInstanceOf(KedgeApiException.class);
        assertThat(readsAgain(tracker)).isFalse();
        onRequest(1, () -> Optional.of(StandIn.Reply.of(http.get("/v1/movements?after=" + "0".repeat(64)))));
        assertThat(readsAgain(tracker)).isTrue();
    }

    @Test
    void itKeepsToItsFiltersAndConfirmationsAndRefusesOthers() {
        String policy = node.generator.cast().policies().get(0).hex();
        UtxoTracker tracker = new UtxoTracker(watched.utxos().policy(policy).confirmations(2));
        for (int depth : new int[] {0, 0, 1, 3, 0}) {
            fork(depth, 3);
            UtxoSet set = tracker.refresh();
            assertThat(set.until().height()).isEqualTo(node.tip().height() - 2);
            assertExact(set, direct.utxos().policy(policy));
        }
        assertThatThrownBy(() -> new UtxoTracker(watched.utxos().with("minLovelace", 5)))
                .hasMessageContaining("`minLovelace`");
    }

    @Test
    void theExampleFollowsUntilItIsInterrupted() throws Exception {
        String address = node.generator.cast().busiestAddress().toString();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (Printed printed = new Printed()) {
            Future<?> ended = thread.submit(() -> WalletBalance.main(new String[] {http.base(), address}));
            for (int depth : new int[] {0, 0, 2, 9}) {
                fork(depth, depth + 4);
                Balance now = direct.balance(address);
                String line = now.lovelace() + " lovelace in " + now.utxos() + " UTxOs";
                eventually(() -> ended.isDone() || printed.text().matches("(?s)(.*\n)?" + line + " as of \\w+\\R"));
            }
            assertThat(ended).isNotDone();
            thread.shutdownNow();
            ended.get(1, TimeUnit.MINUTES);
        } finally {
            thread.shutdownNow();
        }
    }

    @Test
    void aStateListRidesOutAForkThatLeavesItAloneAndIsCollectedAsOfTheLowerBlock() {
        String tx = direct.utxos().stream()
                .collect(Collectors.groupingBy(Utxo::tx, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(outputs -> outputs.getValue() > 1)
                .findFirst()
                .orElseThrow()
                .getKey();
        Query<Utxo> old = watched.utxos().tx(tx).pageSize(1);
        forkBeforeSecondRequest(1);
        Collected<Utxo> collected = old.collect();
        assertThat(answers).hasSizeGreaterThan(1).containsOnly(UTXOS + " 200");
        assertThat(collected.until().height()).isLessThan(19);
        assertThat(collected)
                .isEqualTo(direct.utxos().tx(tx).until(collected.until().hash()).collect());
    }

    @Test
    void holdingsThatAForkChangesEndAStreamAndAreCollectedAfresh() {
        String[] policies =
                node.generator.cast().policies().stream().map(PolicyId::hex).toArray(String[]::new);
        Query<Holding> all = direct.holdings().policy(policies);
        Query<Holding> holdings = watched.holdings().policy(policies).pageSize(3);
        assertThat(all.collect().items())
                .hasSizeGreaterThan(3)
                .isNotEqualTo(all.confirmations(5).collect().items());
        forkBeforeSecondRequest(5);
        assertThatThrownBy(() -> holdings.stream().toList()).isInstanceOf(RolledBackException.class);
        forkBeforeSecondRequest(5);
        Collected<Holding> collected = holdings.collect();
        assertThat(answers).contains("/v1/holdings/query 409");
        assertThat(collected).isEqualTo(all.collect());
    }

    private void fork(int depth, int count) {
        awaitTip(index.url, node.fork(depth, count).tip().hash());
    }

    private void forkBeforeSecondRequest(int depth) {
        onRequest(2, () -> {
            fork(depth, depth);
            return Optional.empty();
        });
    }

    /** Counting from 1, and from now. */
    private void onRequest(int number, Supplier<Optional<StandIn.Reply>> action) {
        answers.clear();
        beforeRequest = path -> {
            if (answers.size() != number - 1) {
                return Optional.empty();
            }
            beforeRequest = later -> Optional.empty();
            return action.get();
        };
    }

    /** Refreshes a tracker of all UTxOs, which must then be exact at the tip. */
    private boolean readsAgain(UtxoTracker tracker) {
        answers.clear();
        UtxoSet set = tracker.refresh();
        assertThat(set.until().hash()).isEqualTo(node.tip().hash().hex());
        assertExact(set, direct.utxos());
        return answers.contains(UTXOS + " 200");
    }

    private static void assertExact(UtxoSet set, Query<Utxo> query) {
        Collected<Utxo> listed = query.until(set.until().hash()).pageSize(1_000).collect();
        assertThat(set.utxos()).isNotEmpty();
        assertThat(set).isEqualTo(new UtxoSet(listed.items(), listed.until(), listed.complete()));
    }
}
