package dev.kedge.indexer.follow;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.Following.tipOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.node.Timeouts;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.Script;
import dev.kedge.store.Activity;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What nodes do to those who follow them, each over a real socket. */
class FollowingTest {
    private final TestWriter index = new TestWriter();
    private final TestNode node = new TestNode(1);

    @TempDir
    Path folder;

    @AfterEach
    void close() throws IOException {
        try (index;
                node) {
            index.assertSound();
        }
    }

    @Test
    void aRollbackToTheTipOnEachConnectIsANoOp() throws Exception {
        node.grow(10);
        try (Follower follower = node.followedBy(index)) {
            for (int connections = 2; connections < 5; connections++) {
                node.relay.hangUp();
                awaitOffers(node, connections);
            }
            node.grow(1).awaitCopyIn(index);
        }
        assertThat(orphans()).isZero();
    }

    @Test
    void aRollbackIntoBlocksNotYetCommittedTrimsTheBatch() throws Exception {
        try (TestNode local = new TestNode(ChainShape.small(1), folder.resolve("socket"));
                Follower follower = Following.of(local.grow(5))
                        .longestBatch(Duration.ofHours(1))
                        .into(index)) {
            awaitTip(index.url, local.tip().hash());
            // While its tip is far ahead, blocks gather in a batch.
            local.relay.script().forkAfter(10, () -> local.fork(17, 18));
            local.grow(20);
            eventually(local.relay.script()::isPlayedOut);
            eventually(() -> tipOf(index.url)
                            .orElseThrow()
                            .equals(local.chain.tip().point().hash())
                    && local.chain.tip().height() == 25);
            local.awaitCopyIn(index);
        }
        assertThat(orphans()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20, 2160})
    void aRestartOnAnOrphanFindsTheIntersectionUnaided(int depth) throws Exception {
        try (TestNode deep = new TestNode(
                ChainShape.small(2).withSecurityParameter(2160).withMeanTransactions(depth > 100 ? 0.3 : 3), null)) {
            deep.grow(depth + 30).followedBy(index).close();
            Header orphan = deep.tip();
            try (Follower follower = Following.of(deep.fork(depth, depth + 1))
                    .batchBytes(1 << 20)
                    .into(index)) {
                deep.awaitCopyIn(index);
                deep.relay.hangUp();
                awaitOffers(deep, 3);
            }
            assertThat(orphans()).isEqualTo(depth);
            assertThat(deep.relay.script().offers().subList(1, 3).stream().map(points -> points.get(0)))
                    .containsExactly(orphan.point(), deep.tip().point());
        }
    }

    @Test
    void aNodeThatIsBehindEmptyOrOnAnotherNetworkUndoesNothing() throws Exception {
        node.grow(15).followedBy(index).close();
        try (TestNode behind = new TestNode(1).grow(12).fork(4, 5);
                TestNode empty = new TestNode(1);
                Relay foreign = Relay.onPort(0, new TestNode(9).grow(99).chain, 7)) {
            try (Follower follower = new Following(node.genesis(), behind.relay, empty.relay, foreign).into(index)) {
                eventually(() -> foreign.script().connections() > 3);
                assertThat(foreign.script().offers()).isEmpty();
                assertThat(index.tables()).isEqualTo(node.cleanTables());
                // Once its chain is the better one, it is followed.
                behind.grow(3).awaitCopyIn(index);
            }
        }
    }

    @Test
    void aRollbackWaitsForTheBlocksThatReplaceIt() throws Exception {
        try (Follower follower = node.grow(15).followedBy(index)) {
            Hash before = node.tip().hash();
            long sent = node.relay.script().bytesSent();
            node.fork(5, 2);
            eventually(() -> node.relay.script().bytesSent() > sent + 3_000);
            node.relay.hangUp();
            awaitOffers(node, 3);
            assertThat(tipOf(index.url)).contains(before);
            node.grow(3).awaitCopyIn(index);
        }
    }

    @Test
    void aBlockThatTheRelayWithdrawsAsInvalidIsUndoneAtOnce() throws Exception {
        try (Follower follower = node.grow(5).followedBy(index)) {

            node.grow(1).awaitCopyIn(index);
            node.fork(1, 0).awaitCopyIn(index);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "HANG_UP_BEFORE_BODY,false",
        "NO_BLOCKS,false",
        "WRONG_BODY,false",
        "SKIP_BLOCK,false",
        "OVERSIZED_MESSAGE,false",
        "HANG_UP_BEFORE_BODY,true",
        "WRONG_BODY,true",
        "SKIP_BLOCK,true",
        "OVERSIZED_MESSAGE,true"
    })
    void aPeerThatFailsIsDroppedForTheNextAndLeavesNoGap(Script.Fault fault, boolean local) throws Exception {
        long magic = node.grow(5).genesis().network().magic();
        try (Relay faulty = local
                        ? Relay.onSocket(folder.resolve("socket"), node.chain, magic)
                        : Relay.onPort(0, node.chain, magic);
                Follower follower = new Following(node.genesis(), faulty, node.relay).into(index)) {
            awaitTip(index.url, node.tip().hash());
            faulty.script().cause(fault);
            node.grow(6).awaitCopyIn(index);
            assertThat(List.of(
                            faulty.script().offers().size(),
                            node.relay.script().offers().size()))
                    .containsExactly(1, 1);
        }
    }

    @Test
    void aSilentPeerIsGivenUpOnAndAnOutageIsOutlasted() throws Exception {
        Duration second = Duration.ofSeconds(1);
        int port = Ports.free();
        long magic = node.grow(5).genesis().network().magic();
        try (Relay relay = Relay.onPort(port, node.chain, magic)) {
            Following following = new Following(node.genesis(), relay)
                    .timeouts(new Timeouts(second, second, second, Duration.ofHours(1), Duration.ofMillis(50)));
            try (Follower follower = following.into(index)) {
                eventually(() -> relay.script().keepAlives() > 3);
                relay.script().stall(true);
                int connections = relay.script().connections();
                eventually(() -> relay.script().connections() > connections + 1);
                relay.script().stall(false);
                node.grow(1).awaitCopyIn(index);

                relay.close();
                int tries = following.tries();
                eventually(() -> following.tries() > tries + 50);
                try (Relay back = Relay.onPort(port, node.chain, magic)) {
                    node.grow(1).awaitCopyIn(index);
                }
            }
        }
    }

    @Test
    void theWriterOutlivesTheLossOfItsConnection() throws Exception {
        try (Follower follower = node.grow(5).followedBy(index)) {
            index.execute(
                    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())");
            node.fork(2, 4).awaitCopyIn(index);
        }
    }

    @Test
    void aSlowDatabaseSlowsTheSocket() throws Exception {
        try (BulkyNode busy = new BulkyNode(folder.resolve("socket"));
                Follower follower = busy.following().into(index)) {
            awaitTip(index.url, busy.tip());
            try (Connection blocker = index.url.connect();
                    Statement lock = blocker.createStatement()) {
                lock.execute("BEGIN; LOCK TABLE block");
                long all = busy.grow(300);
                eventually(() -> Activity.count(index.url, "wait_event_type = 'Lock'") > 0);
                // A slow machine can only end this wait early, when fewer bytes have been sent.
                long sent;
                do {
                    sent = busy.relay.script().bytesSent();
                    Thread.sleep(500);
                } while (sent != busy.relay.script().bytesSent());
                assertThat(sent).isLessThan(all / 4);
            }
            awaitTip(index.url, busy.tip());
            try (TestWriter clean = TestWriter.of(busy.chain)) {
                assertThat(index.tables()).isEqualTo(clean.tables());
            }
        }
    }

    private static void awaitOffers(TestNode followed, int count) {
        eventually(() -> followed.relay.script().offers().size() >= count);
    }

    private int orphans() {
        return Sessions.read(index.url, sql -> sql.fetchCount(DSL.table("orphan")));
    }
}
