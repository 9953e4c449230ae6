package dev.kedge.e2e.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.DebianPostgres;
import dev.kedge.e2e.support.PgBouncer;
import dev.kedge.indexer.support.Programs;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ways in which operators hand Kedge a PostgreSQL. */
class OwnDatabaseTest {
    private final ChainShape shape = ChainShape.small(2);
    private final ChainGenerator generator = new ChainGenerator(shape);

    @TempDir
    Path folder;

    @Test
    void behindAPoolerInTransactionModeItServesAndRefusesToWrite() throws Exception {
        try (DebianPostgres postgres = DebianPostgres.start();
                PgBouncer pooler = new PgBouncer(postgres, folder)) {
            KedgeProcess refused = importInto(pooler.url("transaction"), Map.of());
            assertThat(refused.exitStatus()).isEqualTo(1);
            assertThat(refused.output()).contains("pooler in transaction mode", "PgBouncer");
            assertThat(ask(postgres.url(), "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'"))
                    .isEqualTo("0");
            importInto(pooler.url("session"), Map.of()).succeed();

            try (KedgeProcess serve = new KedgeProcess("serve", "--port", 0, "--db-url", pooler.url("transaction"))) {
                Http http = serve.http();
                JsonNode alone = http.get("/v1/transactions?include=inputs").ok();
                // Each round fills Kedge's pool, which outnumbers the pooler's sessions.
                for (int round = 0; round < 6; round++) {
                    assertThat(Stream.generate(() -> http.getLater("/v1/transactions?include=inputs"))
                                    .limit(10)
                                    .toList())
                            .allSatisfy(answer -> assertThat(answer.join().ok()).isEqualTo(alone));
                }
                assertOneSnapshot(postgres, http);

                String follow = http.get("/v1/blocks").ok().get("followCursor").asText();
                CompletableFuture<Http.Answer> waiter = http.getLater("/v1/blocks?wait=60&cursor=" + follow);
                importInto(postgres.url().withPassword(), Map.of()).succeed();
                assertThat(waiter.join().ok().get("items")).isNotEmpty();
            }
            for (String command : List.of("verify", "verify", "status")) {
                new KedgeProcess(command, "--db-url", pooler.url("transaction")).succeed();
            }
            DatabaseUrl stranger = DatabaseUrl.parse(pooler.url("transaction"));
            // The driver and the pooler set those three for the stranger's own connection.
            String leftOver = """
                    SELECT concat_ws(' ',
                        (SELECT string_agg(statement, ' ') FROM pg_prepared_statements),
                        (SELECT string_agg(name, ' ') FROM pg_settings WHERE source = 'session'
                            AND name NOT IN ('application_name', 'extra_float_digits', 'DateStyle')))""";
            assertThat(ask(stranger, leftOver))
                    .as("left on the pooler's sessions")
                    .isEmpty();
        }
    }

    @Test
    void thePasswordCanComeFromWherePsqlFindsIt() throws IOException {
        try (DebianPostgres postgres = DebianPostgres.start()) {
            ask(postgres.url(), "ALTER ROLE postgres PASSWORD 'a$$b';  SELECT 1");
            for (String name : List.of("one", "two")) {
                postgres.execute("CREATE DATABASE " + name);
            }
            postgres.write("pg_hba.conf", "host all all 127.0.0.1/32 scram-sha-256\n");
            postgres.crash();
            String server = "postgres://postgres@127.0.0.1:" + postgres.restart().port;

            KedgeProcess without = importInto(server + "/one", Map.of("HOME", folder.toString()));
            assertThat(without.exitStatus()).isEqualTo(1);
            assertThat(without.output()).contains("PGPASSWORD").doesNotContain("is running");
            importInto(server + "/one", Map.of("PGPASSWORD", "a$$b")).succeed();
            KedgeProcess.with(Map.of("KEDGE_DB_URL", server.replace("@", ":a$$b@") + "/one"), "status")
                    .succeed();

            Files.setPosixFilePermissions(
                    Files.writeString(folder.resolve(".pgpass"), "127.0.0.1:" + postgres.port + ":two:postgres:a$$b\n"),
                    PosixFilePermissions.fromString("rw-------"));
            importInto(server + "/two", Map.of("HOME", folder.toString())).succeed();
        }
    }

    @Test
    void anEncryptedClientKeyWorksForTheMigrationToo() throws IOException {
        Programs.succeed(
                folder,
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=postgres",
                "-keyout",
                "key",
                "-out",
                "crt");
        Programs.succeed(
                folder,
                "openssl",
                "pkcs12",
                "-export",
                "-in",
                "crt",
                "-inkey",
                "key",
                "-name",
                "user",
                "-passout",
                "pass:sesame",
                "-out",
                "client.p12");
        try (DebianPostgres postgres = DebianPostgres.start()) {
            postgres.write("server.key", Files.readString(folder.resolve("key")));
            postgres.write("server.crt", Files.readString(folder.resolve("crt")));
            postgres.write("postgresql.auto.conf", "ssl = on\nssl_ca_file = 'server.crt'\n");
            postgres.write("pg_hba.conf", "hostssl all all 127.0.0.1/32 cert\n");
            postgres.crash();
            importInto(
                            postgres.restart().url() + "?sslmode=require&sslpassword=sesame&sslkey="
                                    + folder.resolve("client.p12"),
                            Map.of())
                    .succeed();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CREATE FUNCTION greet() RETURNS int RETURN 1 | function greet()
            CREATE VIEW answers AS SELECT 42             | view answers
            CREATE SEQUENCE invoice_numbers              | sequence invoice_numbers
            CREATE TYPE mood AS ENUM ('fine')            | type mood
            """)
    void aDatabaseWithAnythingElseInItIsRefusedByThatName(String statement, String name) {
        try (TestIndex index = new TestIndex()) {
            index.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public; " + statement);
            assertThatThrownBy(() -> Migrations.apply(index.url))
                    .hasMessageContainingAll(name, "empty database")
                    .hasMessageNotContaining("baseline");
        }
    }

    /** A view that is empty in any other kind of transaction stands in for a table. */
    private static void assertOneSnapshot(DebianPostgres postgres, Http http) {
        ask(postgres.url(), """
                ALTER TABLE mint RENAME TO all_mint;
                CREATE VIEW mint AS SELECT * FROM all_mint WHERE current_setting('transaction_isolation') = 'repeatable read'; SELECT 1""");
        assertThat(http.get("/v1/mints").ok().get("items")).isNotEmpty();
        ask(postgres.url(), "DROP VIEW mint; ALTER TABLE all_mint RENAME TO mint; SELECT 1");
    }

    /** Each call imports twenty more blocks. */
    private KedgeProcess importInto(String url, Map<String, String> variables) throws IOException {
        Path blocks = folder.resolve("blocks.cbor");
        for (int i = 0; i < 20; i++) {
            Files.write(blocks, generator.next().cbor(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
        return KedgeProcess.with(
                variables, "import", blocks, "--node-config", ChainFiles.writeConfig(folder, shape), "--db-url", url);
    }

    /** The one value that the last statement gives. */
    private static String ask(DatabaseUrl url, String statements) {
        return Sessions.read(url, sql -> sql.fetchMany(statements).get(0).get(0).get(0, String.class));
    }
}
