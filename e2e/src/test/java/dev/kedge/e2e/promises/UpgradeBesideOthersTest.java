package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.support.Tables;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.Activity;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.ReplayProgress;
import dev.kedge.store.upgrade.Upgrade;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An upgrade shares its database with an older writer, other upgrades, other roles and other schemas. */
class UpgradeBesideOthersTest extends OnAStoredIndex {
    /** This is what an older version's rollback does to the record. */
    private static final String ROLL_BACK_TO = """
            INSERT INTO orphan SELECT * FROM (
                SELECT slot, lag(slot) OVER line, hash, lag(hash) OVER line FROM block WINDOW line AS (ORDER BY slot)) linked
            WHERE slot > (SELECT slot FROM block WHERE height = %1$d);
            DELETE FROM block WHERE height > %1$d;
            DELETE FROM block_header WHERE slot > (SELECT max(slot) FROM block);
            DELETE FROM tx_cbor WHERE position >> 20 > (SELECT max(slot) FROM block)""";

    private final Genesis genesis = OlderIndex.FULL_2.genesis();

    UpgradeBesideOthersTest() throws IOException {
        super(OlderIndex.FULL_2.release());
    }

    /** The replay stands at height 40. The first rollback stays above it, and the others undo replayed blocks. */
    @ParameterizedTest
    @ValueSource(ints = {45, 38, 5})
    void itFollowsARollbackOfTheOlderWriter(int height) throws Exception {
        try (Connection olderWriter = olderWriter();
                RunningUpgrade upgrade = new RunningUpgrade(index.url, genesis)) {
            eventually(() -> RunningUpgrade.isKBelowTheTip(index.url));
            Sessions.sql(olderWriter).execute(ROLL_BACK_TO.formatted(height));
            olderWriter.close();
            upgrade.await();
        }
        try (TestIndex fresh = new TestIndex()) {
            // The same files give the upgraded headers their parts of the nonce.
            Path blocks = release.unpackBlocks(folder, 0, height);
            assertThat(index.importFiles(genesis, false, 1 << 20, blocks).blocks())
                    .isZero();
            fresh.importFiles(genesis, false, 1 << 20, blocks);
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
        index.assertSound();
    }

    @Test
    void aSecondUpgradeWaitsForTheFirst() throws Exception {
        try (Connection olderWriter = olderWriter();
                RunningUpgrade one = new RunningUpgrade(index.url, genesis);
                RunningUpgrade other = new RunningUpgrade(index.url, genesis)) {
            eventually(() -> RunningUpgrade.isKBelowTheTip(index.url)
                    && Activity.count(index.url, "wait_event = 'advisory'") == 1);
            olderWriter.close();
            one.await();
            other.await();
        }
        OlderIndex.FULL_2.assertSameAsAFreshImport(index, folder);
    }

    @Test
    void itDoesNotStartOnADiskThatIsTooFull() {
        assertThatThrownBy(() -> new Upgrade(index.url, OptionalLong.of(100_000), 1 << 20).run(null))
                .hasMessageContainingAll("needs about", "free", "Nothing was changed");
        assertThat(ReplayProgress.read(index.url)).isEmpty();
    }

    @Test
    void aViewOfSomeoneElsesStopsTheSwapAndIsKept() throws Exception {
        index.execute("CREATE VIEW my_fees AS SELECT fee FROM tx");
        Map<String, String> before = Tables.rowsOf(index.url);

        assertThatThrownBy(() -> index.upgrade(null))
                .hasMessageContainingAll("other objects depend on it", "Drop your own view");
        assertThat(Tables.rowsOf(index.url)).isEqualTo(before);

        index.execute("DROP VIEW my_fees");
        index.upgrade(genesis);
        OlderIndex.FULL_2.assertSameAsAFreshImport(index, folder);
    }

    @Test
    void itWorksInAnySchemaOnceItsRoleMayCreateOneAndReadersKeepTheirGrants() throws Exception {
        String owner = "owner_" + Long.toHexString(UUID.randomUUID().getMostSignificantBits());
        index.execute("""
                ALTER SCHEMA public RENAME TO "My index"; CREATE SCHEMA public; CREATE TABLE public.balance_mark AS SELECT 42 AS theirs;
                CREATE ROLE %1$s LOGIN PASSWORD 'owner'; CREATE ROLE %1$s_reader LOGIN PASSWORD 'reader';
                ALTER SCHEMA "My index" OWNER TO %1$s; GRANT USAGE ON SCHEMA "My index" TO %1$s_reader;
                GRANT SELECT ON ALL TABLES IN SCHEMA "My index" TO %1$s_reader;
                DO $$ BEGIN EXECUTE (
                    SELECT string_agg(format('ALTER %%s %%s OWNER TO %1$s', kind, name), ';') FROM (
                        SELECT 'TABLE', oid::regclass::text FROM pg_class WHERE relnamespace = '"My index"'::regnamespace AND relkind IN ('r', 'v')
                        UNION SELECT 'FUNCTION', oid::regproc::text FROM pg_proc WHERE pronamespace = '"My index"'::regnamespace) owned(kind, name));
                END $$""".formatted(owner));
        try (TestIndex asOwner = new TestIndex(as(owner, "owner"));
                TestIndex asReader = new TestIndex(as(owner + "_reader", "reader"))) {
            assertThatThrownBy(() -> asOwner.upgrade(null))
                    .hasMessageContainingAll("may not create", "GRANT CREATE ON DATABASE", "Nothing was changed");

            index.execute("DO $$ BEGIN EXECUTE format('GRANT CREATE ON DATABASE %I TO " + owner
                    + "', current_database()); END $$");
            asOwner.upgrade(null);

            assertThat(Migrations.isOlder(asReader.url)).isFalse();
            asReader.assertSound();
            assertThat(asReader.http().walk("/v1/utxos")).isNotEmpty();
        }
        assertThat(Tables.rowsOf(index.url)).containsOnlyKeys("balance_mark");
    }

    private DatabaseUrl as(String role, String password) {
        return DatabaseUrl.parse(index.url.withPassword() + "&user=" + role + "&password=" + password
                + "&currentSchema=%22My%20index%22,public");
    }

    private Connection olderWriter() throws SQLException {
        Connection connection = index.url.connect();
        assertThat(SessionLock.WRITER.take(connection, Duration.ZERO)).isTrue();
        return connection;
    }
}
