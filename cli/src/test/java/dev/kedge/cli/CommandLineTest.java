package dev.kedge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.schema.Sessions;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    private record Outcome(int status, String out, String err) {}

    @TempDir
    Path folder;

    private static Outcome kedge(Map<String, String> environment, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Kedge.run(
                Arrays.stream(args).map(String::valueOf).toList(),
                environment,
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                new Shutdown());
        assertThat(err.toString()).as("no stack trace").doesNotContain("\tat ");
        return new Outcome(status, out.toString(), err.toString());
    }

    private static Outcome kedge(TestIndex index, Object... args) {
        index.closeWriter();
        return kedge(Map.of("KEDGE_DB_URL", index.url.withPassword()), args);
    }

    private static void assertFails(int status, Outcome outcome, String... saying) {
        assertThat(outcome.err()).contains(saying);
        assertThat(outcome.status()).isEqualTo(status);
    }

    private static TestIndex indexOf(int blocks) {
        TestChain chain = new TestChain();
        IntStream.range(0, blocks)
                .forEach(i -> chain.add(chain.tx().pay(TestChain.base(i, 99), 5).build()));
        return TestIndex.of(chain);
    }

    @Test
    void wrongUsageIsStatus2AndLeavesNoFolderBehind() {
        Path data = folder.resolve("data");
        assertFails(2, kedge(Map.of()), "import");
        assertFails(2, kedge(Map.of(), "improt"), "Did you mean");
        assertFails(2, kedge(Map.of(), "import", folder, "--data-dir", data), "--network");
        assertFails(
                2,
                kedge(Map.of("KEDGE_NETWORK", "devnet"), "import", folder, "--data-dir", data),
                "devnet",
                "KEDGE_NETWORK");
        assertFails(2, kedge(Map.of(), "serve", "--port", 70_000), "--port must be");
        assertFails(2, kedge(Map.of(), "rollback", "--data-dir", data), "--to HASH or --blocks N");
        assertFails(
                1,
                kedge(Map.of(), "import", folder.resolve("missing"), "--network", "preview", "--data-dir", data),
                "missing does not exist");
        assertFails(1, kedge(Map.of(), "status", "--data-dir", data), "There is no index in " + data);
        assertThat(data).doesNotExist();
    }

    @Test
    void aFlagWinsOverItsOwnVariableAndItsRivals() {
        try (TestIndex index = indexOf(1)) {
            Map<String, String> variables =
                    Map.of("KEDGE_DB_URL", "postgres://nobody@127.0.0.1:1/none", "KEDGE_DATA_DIR", folder.toString());
            assertThat(kedge(variables, "status", "--db-url", index.url.withPassword())
                            .out())
                    .contains("height 0");
        }
    }

    @Test
    void anIndexKeepsTheKeysThatItWasStartedWith() {
        Path chunk = Preview.chunk(0);
        String own = Preview.GENESIS.funds().get(0).address().toString();
        String other = TestChain.reward(1).toString();
        Path data = folder.resolve("data");
        assertFails(
                2,
                kedge(
                        Map.of(),
                        "run",
                        "--relay",
                        "127.0.0.1:1",
                        "--network",
                        "preview",
                        "--data-dir",
                        data,
                        "--match",
                        "addr1"),
                "not a key");
        assertThat(data).doesNotExist();
        try (TestIndex index = new TestIndex()) {
            assertThat(kedge(index, "import", chunk, "--network", "preview", "--match", own + "," + other)
                            .status())
                    .isZero();
            assertFails(1, kedge(index, "import", chunk, "--match", own), "other keys", "Leave out --match");
            assertFails(1, kedge(index, "run", "--no-api", "--relay", "127.0.0.1:1", "--match", own), "other keys");
            assertThat(kedge(index, "import", chunk, "--match", other, "--match", own, "--match", other)
                            .out())
                    .contains("Nothing new");
            assertThat(kedge(index, "import", Preview.chunk(1)).out()).contains("height 431");
            assertThat(kedge(index, "status").out()).contains("Matched  2 keys");
            assertThat(kedge(index, "verify").status()).isZero();
        }
        try (TestIndex full = indexOf(1)) {
            assertFails(
                    1,
                    kedge(full, "run", "--no-api", "--relay", "127.0.0.1:1", "--match", other),
                    "started without --match");
        }
    }

    @Test
    void aPasswordIsNeverShown() {
        for (String flag : List.of("--db-url", "--dburl")) {
            assertThat(kedge(Map.of(), "status", flag, "postgres://me:s3cret@127.0.0.1:1/none")
                            .err())
                    .contains("127.0.0.1:1")
                    .doesNotContain("s3cret");
        }
    }

    @Test
    void rollbackNeedsForceDeeperThanK() {
        try (TestIndex index = indexOf(30)) {
            assertThat(kedge(index, "rollback", "--blocks", 2).out()).contains("Undid 2 blocks", "height 27");
            assertFails(1, kedge(index, "rollback", "--blocks", 21), "--force");
            assertFails(1, kedge(index, "rollback", "--blocks", 29, "--force"), "fewer than 29 blocks");
            assertFails(1, kedge(index, "rollback", "--to", "ab".repeat(32)), "not on the stored chain");
            assertFails(1, kedge(index, "rollback", "--blocks", 1, "--network", "preview"), "holds test, not preview");
            assertThat(kedge(index, "rollback", "--to", TestChain.NETWORK.genesisHash(), "--force")
                            .out())
                    .contains("Undid 28 blocks", "genesis");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM block WHERE height = 1",
                "UPDATE block SET previous = hash WHERE height = 2",
                "DELETE FROM tx_cbor WHERE position = 0",
                "DELETE FROM history_run WHERE entries[1] & 255 = 2",
                "INSERT INTO history_run SELECT * FROM history_run LIMIT 1",
                "UPDATE utxo SET lovelace = 6 WHERE position = 0",
                "DELETE FROM spent_output",
                "UPDATE spent_output SET level = 40",
                "DELETE FROM address WHERE position = 0",
                "DELETE FROM address_link",
                "UPDATE tx SET fee = 1",
                "INSERT INTO history_run VALUES (1, 1::bigint << 40, '{1}')",
                "UPDATE credential SET id = 1"
            })
    void verifyFindsABreach(String damage) throws IOException {
        try (TestIndex index = indexOf(3)) {
            assertThat(kedge(index, "verify").status()).isZero();
            index.execute(damage);
            Outcome outcome = kedge(index, "verify", "--json");
            assertFails(1, outcome, "damaged");
            assertThat(new ObjectMapper().readTree(outcome.out()).get("ok").asBoolean())
                    .isFalse();
        }
    }

    @Test
    void everyCommandLeavesAloneADatabaseThatIsNotItsOwn() {
        try (TestIndex foreign = new TestIndex();
                TestIndex newer = indexOf(1);
                TestIndex otherNetwork = indexOf(1)) {
            foreign.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public; CREATE TABLE invoices (id int)");
            newer.execute("UPDATE kedge_migration SET version = '99'");
            Map<String, String> before = newer.tables();
            for (List<?> command : List.of(
                    List.of("import", folder),
                    List.of("run", "--relay", "127.0.0.1:1", "--port", 0),
                    List.of("serve", "--port", 0),
                    List.of("rollback", "--blocks", 1),
                    List.of("status"),
                    List.of("verify"))) {
                Object[] args = Stream.concat(command.stream(), Stream.of("--network", "preview"))
                        .toArray();
                assertFails(1, kedge(foreign, args), "invoices", "Nothing was changed");
                assertFails(1, kedge(newer, args), "newer Kedge", "Nothing was changed");
                assertFails(1, kedge(otherNetwork, args), "holds test, not preview");
            }
            assertThat(List.of(newer.tables(), otherNetwork.tables())).containsOnly(before);
            assertThat(Sessions.<List<String>>read(
                            foreign.url,
                            sql -> sql.fetch(
                                            "SELECT relname::text FROM pg_class WHERE relnamespace = 'public'::regnamespace")
                                    .getValues(0, String.class)))
                    .containsExactly("invoices");
        }
    }

    @Test
    void anEmptyVariableDoesNotTurnTheAccessRulesOff() {
        assertFails(2, kedge(Map.of("KEDGE_ACCESS", " "), "serve", "--data-dir", folder), "KEDGE_ACCESS", "is empty");
    }

    @ParameterizedTest
    @ValueSource(strings = {"${RULES_FILE}", "${RULES_FILE:-}", "_NULL_", "__no_default_value__", "$RULES_FILE"})
    void anUnfilledTemplateDoesNotTurnTheAccessRulesOff(String value) {
        assertFails(
                1, kedge(Map.of("KEDGE_ACCESS", value), "serve", "--data-dir", folder), value + ": it does not exist");
        assertFails(
                1, kedge(Map.of(), "serve", "--access", value, "--data-dir", folder), value + ": it does not exist");
    }

    @Test
    void noOtherEmptyValueOpensAnything() {
        assertFails(2, kedge(Map.of(), "serve", "--host=", "--data-dir", folder), "--host is empty");
        assertFails(2, kedge(Map.of("KEDGE_TRUSTED_PROXY", "*"), "serve", "--data-dir", folder), "10.0.0.0/8");
        try (TestIndex index = indexOf(1)) {
            assertFails(2, kedge(index, "run", "--relay", ","), "--relay takes HOST:PORT");
        }
    }

    @Test
    void onlyWhatIsNearIsSuggested() {
        assertFails(2, kedge(Map.of(), "status", "--datadir=x"), "Did you mean `--data-dir`?");
        assertThat(kedge(Map.of(), "sync").err()
                        + kedge(Map.of(), "serve", "--debug").err())
                .doesNotContain("Did you mean", "Possible");
    }

    @Test
    void aTildeIsTheHomeFolderAndOneBlockIsSingular() throws IOException {
        ChainShape shape = ChainShape.small(1);
        Files.write(folder.resolve("one.cbor"), new ChainGenerator(shape).next().cbor());
        Outcome imported = kedge(
                Map.of("HOME", folder.toString()),
                "import",
                folder.resolve("one.cbor"),
                "--node-config",
                ChainFiles.writeConfig(folder, shape),
                "--data-dir=~/kd");
        assertThat(imported.out()).contains("Imported 1 block and");
        assertThat(folder.resolve("kd/cluster")).isDirectory();
    }

    @Test
    void whatCannotStartAnIndexLeavesNoFolderBehind() throws IOException {
        ChainGenerator generator = new ChainGenerator(ChainShape.small(1));
        generator.next();
        Path config = ChainFiles.writeConfig(folder, ChainShape.small(1));
        Path data = folder.resolve("data");
        Map<Path, String> refusals = Map.of(
                Files.write(folder.resolve("second.cbor"), generator.next().cbor()), "--partial",
                Files.writeString(folder.resolve("notes.txt"), "hello"), "is not a file of blocks",
                Files.write(folder.resolve("snapshot.zip"), TestChain.hex("504b030400")), "Unpack it",
                Files.write(folder.resolve("cut.tar.zst"), TestChain.hex("28b52ffd0458")), "not a whole tar archive");
        refusals.forEach((file, saying) ->
                assertFails(1, kedge(Map.of(), "import", file, "--node-config", config, "--data-dir", data), saying));
        assertFails(2, kedge(Map.of(), "run", "--node-config", config, "--data-dir", data), "no public relays");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertFails(
                    1,
                    kedge(
                            Map.of(),
                            "run",
                            "--relay",
                            "127.0.0.1:1",
                            "--node-config",
                            config,
                            "--data-dir",
                            data,
                            "--port",
                            taken.getLocalPort()),
                    "--port");
        }
        assertThat(data).doesNotExist();
    }

    @Test
    void rollbackTakesAHeight() {
        try (TestIndex index = indexOf(5)) {
            assertFails(1, kedge(index, "rollback", "--to", 5), "not on the stored chain");
            assertThat(kedge(index, "rollback", "--to", 3).out()).contains("Undid 1 block.", "height 3");
        }
    }

    @Test
    void theDemoLeavesARealIndexAlone() {
        try (TestIndex index = indexOf(3)) {
            Map<String, String> before = index.tables();
            assertFails(
                    1, kedge(Map.of(), "demo", "--db-url", index.url.withPassword()), "which the demo does not touch");
            assertThat(index.tables()).isEqualTo(before);
        }
    }

    @Test
    void runSaysWhatIsWrongWithItsNode() {
        try (TestIndex index = indexOf(1)) {
            assertFails(2, kedge(index, "run"), "no public relays");
            assertFails(2, kedge(index, "run", "--relay", "127.0.0.1"), "HOST:PORT");
            assertFails(2, kedge(index, "run", "--relay", "127.0.0.1:1", "--since", "yesterday"), "SLOT.HASH");
            assertFails(
                    2, kedge(index, "run", "--relay", "127.0.0.1:1", "--node-socket", folder), "exclude each other");
        }
    }

    @Test
    void statusWorksOnTheFolderThatServeIsUsing() throws IOException {
        Path data = folder.resolve("my data");
        assertThat(kedge(Map.of(), "import", Preview.chunk(0), "--network", "preview", "--data-dir", data)
                        .out())
                .contains("Imported 216 blocks");
        try (KedgeProcess serve = new KedgeProcess("serve", "--data-dir", data, "--port", 0)) {
            Http http = serve.http();
            JsonNode status = new ObjectMapper()
                    .readTree(kedge(Map.of(), "status", "--json", "--data-dir", data)
                            .out());
            assertThat(status.at("/tip/hash"))
                    .isEqualTo(http.get("/v1/tip").ok().get("hash"));
            assertFails(
                    1,
                    kedge(
                            Map.of(),
                            "serve",
                            "--data-dir",
                            data,
                            "--port",
                            URI.create(http.base()).getPort()),
                    "--port");
            serve.sigterm().succeed();
        }
        assertThat(data.resolve("cluster/postmaster.pid")).doesNotExist();
    }
}
