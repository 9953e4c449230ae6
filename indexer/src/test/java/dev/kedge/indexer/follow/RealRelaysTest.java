package dev.kedge.indexer.follow;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.node.Timeouts;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a relay on a real network does, and a simple one would not. */
class RealRelaysTest {
    private final TestWriter index = new TestWriter();

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void anOrdinaryForkNeverLowersTheTip() throws Exception {
        index.execute("""
                CREATE TABLE committed_tip (height bigint);
                CREATE FUNCTION note_tip() RETURNS trigger LANGUAGE plpgsql AS
                  'BEGIN INSERT INTO committed_tip SELECT max(height) FROM block; RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER note_tip AFTER DELETE ON block INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note_tip()""");
        try (TestNode node = new TestNode(1).grow(50);
                Follower follower = Following.of(node).into(index)) {
            node.relay.script().delayReplies(Duration.ofMillis(50));
            awaitTip(index.url, node.tip().hash());
            awaitTip(index.url, node.grow(1).tip().hash());
            assertThat(Sessions.read(index.url, SyncState::read).nodeHeight())
                    .as("the relay's tip as it announced block 50")
                    .isEqualTo(49);
            awaitTip(index.url, node.fork(1, 1).tip().hash());
        }
        assertThat(Sessions.<List<Long>>read(
                        index.url,
                        sql -> sql.fetch("SELECT height FROM committed_tip").getValues(0, Long.class)))
                .containsExactly(50L);
    }

    @Test
    void anInvalidBlockIsUndoneAlsoWhenTheRelayHasForkedBelowIt() throws Exception {
        try (TestNode node = new TestNode(1).grow(5);
                Follower follower = Following.of(node).into(index)) {
            awaitTip(index.url, node.tip().hash());
            awaitTip(index.url, node.grow(1).tip().hash());
            awaitTip(index.url, node.fork(2, 1).tip().hash());
            assertThat(index.tables()).isEqualTo(node.cleanTables());
        }
    }

    @Test
    void keepAlivesGoOnWhileTheDatabaseStalls() throws Exception {
        Duration minute = Duration.ofMinutes(1);
        try (BulkyNode node = new BulkyNode(null);
                Follower follower = node.following()
                        .timeouts(new Timeouts(minute, minute, minute, minute, Duration.ofMillis(20)))
                        .into(index)) {
            awaitTip(index.url, node.tip());
            try (Connection blocker = index.url.connect();
                    Statement lock = blocker.createStatement()) {
                lock.execute("BEGIN; LOCK TABLE block");
                long all = node.grow(600);
                int before = node.relay.script().keepAlives();
                eventually(() -> node.relay.script().keepAlives() > before + 150);
                assertThat(node.relay.script().bytesSent())
                        .as("no more than one range is taken")
                        .isLessThan(all / 2);
            }
            awaitTip(index.url, node.tip());
            assertThat(node.relay.script().connections()).isEqualTo(1);
            index.assertSound();
        }
    }
}
