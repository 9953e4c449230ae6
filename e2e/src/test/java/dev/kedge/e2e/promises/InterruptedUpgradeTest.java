package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.Tables;
import dev.kedge.store.Activity;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.ReplayProgress;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jooq.DSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An upgrade that dies in a batch, among its B-trees or in its swap leaves the old tables whole, and ends as a fresh import would. */
class InterruptedUpgradeTest {
    /** Holds up the B-trees that come after the replayed blocks, for as long as the test keeps this lock. */
    private static final String BUILDS_WAIT = """
            CREATE SCHEMA test;
            CREATE FUNCTION test.wait() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
                IF to_regclass('replay') IS NOT NULL THEN
                    PERFORM pg_advisory_xact_lock_shared(7) FROM replay WHERE hash IS NOT NULL;
                END IF;
            END $$;
            CREATE EVENT TRIGGER waits ON ddl_command_start WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION test.wait();
            SELECT pg_advisory_lock(7)""";

    private TestIndex index;

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        index.close();
        TestDatabase.drop(index.url);
    }

    @ParameterizedTest
    @EnumSource
    void whenItLosesItsConnections(OlderIndex kind) throws Exception {
        index = kind.restore();
        Genesis genesis = kind.genesis();
        interruptAtEachStage(kind, () -> new RunningUpgrade(index.url, genesis));
    }

    @Test
    void whenItsProcessIsKilled() throws Exception {
        OlderIndex kind = OlderIndex.FULL_2;
        index = kind.restore();
        interruptAtEachStage(kind, () -> new KedgeProcess("upgrade", "--db-url", index.url.withPassword())::sigkill);
    }

    private void interruptAtEachStage(OlderIndex kind, Callable<AutoCloseable> start) throws Exception {
        boolean inFirstSync = kind.name().startsWith("IN_A_FIRST_SYNC");
        Map<String, String> old = Tables.rowsOf(index.url);
        try (Connection connection = index.url.connect()) {
            DSLContext test = Sessions.sql(connection);
            test.execute(BUILDS_WAIT);
            try (Connection olderWriter = index.url.connect()) {
                assertThat(SessionLock.WRITER.take(olderWriter, Duration.ZERO)).isTrue();
                // The new tables carry a first sync on, so it builds no B-trees.
                interrupt(
                        start, inFirstSync ? () -> RunningUpgrade.isKBelowTheTip(index.url) : waitsIn("CREATE INDEX%"));
            }
            test.execute("SELECT pg_advisory_unlock(7); DROP SCHEMA test CASCADE");
            ReplayProgress halfway = ReplayProgress.read(index.url).orElseThrow();
            assertThat(halfway.height()).isEqualTo(halfway.tipHeight() - 20);

            test.execute("BEGIN; SELECT FROM kedge_upgrade_of_public.replay FOR UPDATE");
            interrupt(start, waitsIn("UPDATE replay%"));
            test.execute("COMMIT");
            assertThat(ReplayProgress.read(index.url)).contains(halfway);

            // The last statement of the swap writes this table.
            test.execute("BEGIN; LOCK TABLE kedge_migration IN SHARE MODE");
            interrupt(start, waitsIn("INSERT INTO %kedge_migration%"));
            test.execute("COMMIT");
        }
        assertThat(Migrations.isOlder(index.url)).isTrue();
        assertThat(Tables.rowsOf(index.url)).isEqualTo(old);
        assertThat(ReplayProgress.read(index.url).orElseThrow().percent()).isEqualTo(100);

        index.upgrade(kind.genesis());
        assertThat(ReplayProgress.read(index.url)).isEmpty();
        assertThat(index.writer().firstSync().isUnderWay()).isEqualTo(inFirstSync);
        kind.assertSameAsAFreshImport(index, folder);
    }

    private BooleanSupplier waitsIn(String statement) {
        return () -> Activity.count(index.url, "wait_event_type = 'Lock' AND query ILIKE ?", statement) > 0;
    }

    private static void interrupt(Callable<AutoCloseable> start, BooleanSupplier when) throws Exception {
        try (AutoCloseable upgrade = start.call()) {
            eventually(when::getAsBoolean);
        }
    }
}
