package dev.kedge.e2e.operations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.CuttingProxy;
import dev.kedge.e2e.support.DebianPostgres;
import dev.kedge.simulator.audit.Auditor;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One real process on Debian's PostgreSQL outlives each fault, while callers get right pages or a 503. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FaultsTest {
    private DebianPostgres postgres;
    private CuttingProxy proxy;
    private LiveChain chain;
    private KedgeProcess kedge;
    private Http http;

    @BeforeEach
    void startOnce(@TempDir Path folder) throws IOException {
        if (postgres == null) {
            postgres = DebianPostgres.start();
            proxy = new CuttingProxy(postgres.port);
            chain = new LiveChain(folder);
            kedge = chain.run(
                    "postgres://postgres:sesame@127.0.0.1:" + proxy.port() + "/postgres?application_name=victim");
            http = kedge.http();
        }
        chain.awaitRecovery(http);
        chain.audit(http);
    }

    @AfterEach
    void recovers() throws InterruptedException {
        if (http != null) {
            chain.moveFor(5, Auditor.Event.WALK);
            chain.awaitRecovery(http);
            chain.endAudit();
            chain.assertLikeACleanRun(postgres.url());
            assertThat(kedge.output()).doesNotContain("sesame", "\tat ");
        }
    }

    @AfterAll
    void stop() throws Exception {
        try (DebianPostgres server = postgres;
                CuttingProxy between = proxy;
                LiveChain node = chain;
                KedgeProcess process = kedge) {
            assertThat(process == null || process.sigterm().exitStatus() == 0).isTrue();
        }
    }

    @Test
    void postgresCrashesAndRestarts() {
        chain.moveFor(3, Auditor.Event.WALK);
        postgres.crash();
        chain.moveFor(1, Auditor.Event.REFUSAL);
        assertThat(reason()).contains("database is out of reach");
        assertThat(http.get("/metrics").raw().body()).contains("kedge_ready 0", "kedge_tip_height NaN");
        http.get("/health/live").ok();
        postgres.restart();
    }

    @Test
    void aCommitSucceedsAndItsAnswerIsLost() {
        for (int i = 0; i < 3; i++) {
            proxy.loseNextCommit();
            chain.moveUntil(proxy::hasCut);
        }
    }

    @Test
    void everyConnectionIsCutInTheMiddleOfACommit() {
        // A deferred trigger runs within the commit.
        postgres.execute("""
                CREATE SEQUENCE commits;
                CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                    IF nextval('commits') <= 3 THEN
                        PERFORM pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'victim' AND pid <> pg_backend_pid();
                        PERFORM pg_terminate_backend(pg_backend_pid());
                    END IF;
                    RETURN NULL;
                END $$;
                CREATE CONSTRAINT TRIGGER cut AFTER INSERT ON block INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION cut()""");
        chain.moveUntil(() -> Sessions.read(
                postgres.url(),
                sql -> sql.fetchSingle("SELECT last_value > 3 FROM commits").get(0, Boolean.class)));
    }

    @Test
    void writesFailAsOnAFullDisk() {
        postgres.execute("""
                CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                    RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device';
                END $$;
                CREATE TRIGGER no_space BEFORE INSERT OR UPDATE ON tx_input EXECUTE FUNCTION no_space()""");
        chain.moveUntil(() -> reason().contains("Free some disk space"));
        chain.moveFor(3, Auditor.Event.WALK);
        postgres.execute("DROP TRIGGER no_space ON tx_input");
    }

    private String reason() {
        return http.get("/health/ready").body().path("detail").asText();
    }
}
