package dev.kedge.cli;

import static dev.kedge.cli.Commands.assertFails;
import static dev.kedge.cli.Commands.indexOf;
import static dev.kedge.cli.Commands.kedge;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands may and may not do to the database or the folder that they are given. */
class GivenDatabaseTest {
    @TempDir
    Path folder;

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
    void theDemoLeavesARealIndexAlone() {
        try (TestIndex index = indexOf(3)) {
            Map<String, String> before = index.tables();
            assertFails(
                    1, kedge(Map.of(), "demo", "--db-url", index.url.withPassword()), "which the demo does not touch");
            assertThat(index.tables()).isEqualTo(before);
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
