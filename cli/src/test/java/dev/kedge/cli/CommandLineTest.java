package dev.kedge.cli;

import static dev.kedge.cli.Commands.assertFails;
import static dev.kedge.cli.Commands.indexOf;
import static dev.kedge.cli.Commands.kedge;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.Commands.Outcome;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How flags and variables are read, and what is said of wrong ones. */
class CommandLineTest {
    @TempDir
    Path folder;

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
        assertFails(2, kedge(Map.of(), "demo", "--epoch-length", 5, "--data-dir", data), "from 60 to 86400 seconds");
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
    void aPasswordIsNeverShown() {
        for (String flag : List.of("--db-url", "--dburl")) {
            assertThat(kedge(Map.of(), "status", flag, "postgres://me:s3cret@127.0.0.1:1/none")
                            .err())
                    .contains("127.0.0.1:1")
                    .doesNotContain("s3cret");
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
    void runSaysWhatIsWrongWithItsNode() {
        try (TestIndex index = indexOf(1)) {
            assertFails(2, kedge(index, "run"), "no public relays");
            assertFails(2, kedge(index, "run", "--relay", "127.0.0.1"), "HOST:PORT");
            assertFails(2, kedge(index, "run", "--relay", "127.0.0.1:1", "--since", "yesterday"), "SLOT.HASH");
            assertFails(
                    2, kedge(index, "run", "--relay", "127.0.0.1:1", "--node-socket", folder), "exclude each other");
        }
    }
}
