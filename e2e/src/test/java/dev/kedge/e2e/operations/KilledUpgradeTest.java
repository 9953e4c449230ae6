package dev.kedge.e2e.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.Activity;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.util.Map;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.junit.jupiter.api.Test;

class KilledUpgradeTest {
    /** Holds a statement up for as long as the test keeps this lock. */
    private static final String WAITS = """
            CREATE FUNCTION wait_for_test() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NEW; END';
            CREATE TRIGGER waits BEFORE UPDATE ON backfill FOR EACH ROW WHEN (OLD.next_position > 0) EXECUTE FUNCTION wait_for_test()""";

    @Test
    void itKeepsItsProgressAndEndsWithTheSameTables() throws Exception {
        ChainGenerator generator = new ChainGenerator(ChainShape.mainnetLike(2));
        try (TestIndex index = new TestIndex();
                Connection test = index.url.connect()) {
            index.writer().startAtGenesis(generator.genesis(), false);
            while (generator.transactionCount() < 8_000) {
                index.append(Stream.generate(generator::next).limit(200).toList());
            }
            Map<String, String> whole = index.tables();
            index.forgetNewerIndexes();
            index.execute(
                    "DROP INDEX datum_undo; INSERT INTO pending_index VALUES ('datum_undo', 'ON datum (position)', 'none');"
                            + WAITS);
            DSLContext sql = Sessions.sql(test);

            sql.execute("SELECT pg_advisory_lock(7)");
            killOnceWaiting(index, "UPDATE%backfill%");
            assertThat(index.backfills()).hasSize(17).allMatch(progress -> progress.percent() > 0);
            assertThat(new KedgeProcess("status", "--db-url", index.url.withPassword()).succeed())
                    .containsPattern("Upgrade +filling .*datums \\d+%");
            sql.execute("SELECT pg_advisory_unlock(7); DROP FUNCTION wait_for_test CASCADE");

            // A concurrent build waits for older snapshots.
            sql.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM block");
            killOnceWaiting(index, "CREATE INDEX CONCURRENTLY%");
            sql.execute("COMMIT");

            new KedgeProcess("upgrade", "--db-url", index.url.withPassword()).succeed();
            assertThat(index.tables()).isEqualTo(whole);
            assertThat(sql.fetch("SELECT 1 FROM pg_index WHERE NOT indisvalid")).isEmpty();
        }
    }

    private static void killOnceWaiting(TestIndex index, String statement) {
        try (KedgeProcess upgrade = new KedgeProcess("upgrade", "--db-url", index.url.withPassword())) {
            eventually(() -> isWaiting(index, statement));
            upgrade.sigkill();
        }
        eventually(() -> !isWaiting(index, statement));
    }

    private static boolean isWaiting(TestIndex index, String statement) {
        return Activity.count(index.url, "wait_event_type = 'Lock' AND query ILIKE ?", statement) > 0;
    }
}
