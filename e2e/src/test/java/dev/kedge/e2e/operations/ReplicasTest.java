package dev.kedge.e2e.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.DebianPostgres;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.simulator.audit.Auditor;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.IndexWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several processes, on a primary and on a streaming standby. */
class ReplicasTest {
    @TempDir
    Path folder;

    @Test
    void walksHopBetweenInstancesWhileTheWriterDiesAndTheStandbyLags() throws Exception {
        try (DebianPostgres primary = DebianPostgres.start();
                LiveChain chain = new LiveChain(folder);
                KedgeProcess first = chain.run(primary.url().withPassword())) {
            chain.awaitRecovery(first.http());
            primary.execute("CREATE ROLE reader LOGIN; GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader");
            try (KedgeProcess second = chain.run(primary.url().withPassword());
                    DebianPostgres standby = primary.standby();
                    KedgeProcess reader = new KedgeProcess(
                            "serve",
                            "--port",
                            0,
                            "--max-tip-age",
                            100_000,
                            "--max-silence",
                            4,
                            "--db-url",
                            "postgres://reader@127.0.0.1:" + standby.port + "/postgres")) {
                Http heir = second.awaitOutput("will take over").http();
                Http replica = reader.http();
                chain.audit(heir, replica);
                chain.moveFor(1, Auditor.Event.ROLLED_BACK);
                assertThat(List.of(
                                first.http().metric("kedge_writer"),
                                heir.metric("kedge_writer"),
                                heir.metric("kedge_ingested_blocks")))
                        .containsExactly(1.0, 0.0, 0.0);

                first.sigkill();
                chain.moveUntil(() -> heir.metric("kedge_rollback_depth_count") > 0);
                chain.awaitRecovery(replica);

                aLaggingStandbySaysSo(chain, standby, heir, replica);
                aWaiterOnTheStandbyWakes(chain, replica);
                aQueryThatRecoveryCancelsIsA503(primary, standby, replica);

                chain.moveFor(5, Auditor.Event.WALK);
                chain.endAudit();
                chain.assertLikeACleanRun(primary.url());
                chain.assertLikeACleanRun(standby.url());
                assertThat(reader.output() + second.output()).doesNotContain("\tat ");
            }
        }
    }

    @Test
    void aStandbyThatHasNotReplayedASlotBattleIsBehind() throws IOException {
        TestChain chain = new TestChain();
        try (DebianPostgres primary = DebianPostgres.start();
                TestIndex index = new TestIndex(primary.url())) {
            index.writer().startAtGenesis(chain.genesis, false);
            index.append(List.of(chain.add(), chain.add(), chain.add()));
            try (DebianPostgres standby = primary.standby();
                    TestIndex replica = new TestIndex(standby.url())) {
                Header parent = chain.blocks().get(1).header();
                for (long slot : List.of(20L, 15L)) {
                    standby.execute("SELECT pg_wal_replay_pause()");
                    eventually(
                            () -> count(standby, "pg_get_wal_replay_pause_state() state WHERE state = 'paused'") == 1);
                    ForgedBlock rival = BlockForge.forge(parent, slot, List.of(), 99, 10);
                    index.rollBackTo(parent.hash());
                    String follow = Http.withCursor(
                            "/v1/blocks",
                            index.append(rival)
                                    .http()
                                    .get("/v1/blocks")
                                    .ok()
                                    .get("followCursor")
                                    .asText());
                    assertThat(replica.http().get(follow).code()).isEqualTo("behind");
                    standby.execute("SELECT pg_wal_replay_resume()");
                    Following.awaitTip(standby.url(), rival.header().hash());
                    assertThat(replica.http().get(follow).ok())
                            .isEqualTo(index.http().get(follow).ok());
                }
            }
        }
    }

    @Test
    void aWriterThatHasLostItsLockCannotCommit() {
        TestChain chain = new TestChain();
        try (TestIndex index = TestIndex.of(chain)) {
            assertThat(IndexWriter.tryOpen(index.url, Duration.ofMillis(1))).isEmpty();
            // As if its process were frozen.
            index.writer().yieldAfter(Duration.ofMillis(100));
            try (IndexWriter heir =
                    IndexWriter.tryOpen(index.url, Duration.ofMinutes(1)).orElseThrow()) {
                assertThatThrownBy(() -> index.append(chain.add())).isInstanceOf(DatabaseException.class);
                assertThat(heir.tip().hash()).isEqualTo(TestChain.NETWORK.genesisHash());
            }
        }
    }

    private static void aLaggingStandbySaysSo(LiveChain chain, DebianPostgres standby, Http leader, Http replica) {
        standby.execute("SELECT pg_wal_replay_pause()");
        eventually(() ->
                replica.get("/health/ready").body().path("detail").asText().contains("replication"));
        chain.node.grow(2);
        chain.awaitRecovery(leader);
        String next = Http.withCursor(
                "/v1/blocks?sort=-chain",
                leader.get("/v1/blocks?sort=-chain&limit=1")
                        .ok()
                        .get("nextCursor")
                        .asText());
        assertThat(replica.get(next).code()).isEqualTo("behind");
        standby.execute("SELECT pg_wal_replay_resume()");
        chain.awaitRecovery(replica);
        assertThat(replica.get(next).ok()).isEqualTo(leader.get(next).ok());
    }

    private static void aWaiterOnTheStandbyWakes(LiveChain chain, Http replica) {
        String follow =
                replica.get("/v1/blocks?limit=1000").ok().get("followCursor").asText();
        CompletableFuture<Http.Answer> waiter = replica.getLater("/v1/blocks?wait=60&cursor=" + follow);
        eventually(() -> replica.metric("kedge_waiting_requests") > 0);
        chain.node.grow(1);
        assertThat(Http.texts(waiter.join().ok().get("items"), "/hash"))
                .containsExactly(chain.node.tip().hash().hex());
    }

    // A slow row policy holds the query up, until a vacuum on the primary
    // removes a row that its snapshot could still see.
    private static void aQueryThatRecoveryCancelsIsA503(DebianPostgres primary, DebianPostgres standby, Http replica) {
        primary.execute(
                "ALTER TABLE orphan ENABLE ROW LEVEL SECURITY; CREATE POLICY slow ON orphan USING ((SELECT parent_slot IS NOT NULL OR pg_sleep(15) IS NULL)); INSERT INTO orphan VALUES (0, NULL, decode(repeat('00', 32), 'hex'))");
        eventually(() -> count(standby, "orphan WHERE parent_slot IS NULL") == 1);
        CompletableFuture<Http.Answer> held = replica.getLater("/v1/blocks?until=" + "0".repeat(64));
        // After a second the request starts again as a long one, and that snapshot too must see the row.
        String sleepingLong = "pg_stat_activity WHERE wait_event = 'PgSleep' AND now() - query_start > '2 s'";
        eventually(() -> held.isDone() || count(standby, sleepingLong) == 1);
        primary.execute("DELETE FROM orphan WHERE parent_slot IS NULL");
        // A vacuum leaves the row while a reader on the primary can still see it.
        eventually(() -> {
            primary.execute("VACUUM orphan");
            return held.isDone();
        });
        assertThat(held.join().code()).isEqualTo("unavailable");
        assertThat(held.join().raw().headers().firstValue("Retry-After")).isPresent();
    }

    private static int count(DebianPostgres server, String rows) {
        return Sessions.read(server.url(), sql -> sql.fetchCount(DSL.table(rows)));
    }
}
