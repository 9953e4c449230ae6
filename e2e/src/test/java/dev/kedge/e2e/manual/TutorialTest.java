package dev.kedge.e2e.manual;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.manual.CodeBlock.Command;
import dev.kedge.e2e.support.Checkout;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.Programs;
import dev.kedge.simulator.dev.DevChain;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial: saves its files, runs its commands and compares what they print. Kedge starts from the test's classes,
 * the servers take free ports, and Lucid comes from the checkout instead of a registry.
 */
class TutorialTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String LAUNCHER = "../kedge ";
    private static final String SHOWN_DEMO = "http://127.0.0.1:3000";
    private static final String SHOWN_PORT = "8080";
    private static final String LUCID = "@lucid-evolution/lucid";
    private static final String OFFLINE =
            "export npm_config_offline=true npm_config_update_notifier=false no_proxy='*'; ";
    private static final int MOST_PAYMENTS = 3;

    @TempDir
    Path clone;

    private Path folder;
    private int backendPort;
    private KedgeProcess demo;
    private Process backend;
    private String lastRequest;
    private JsonNode lastAnswer;

    @BeforeEach
    void cloneTheClient() throws IOException {
        Checkout.assumeNodeModules();
        // A copy, because another test packs the original. Node and npm find Lucid and TypeScript in the folder above.
        Programs.succeed(clone, "cp", "-R", ROOT.resolve("client-js"), ".");
        Programs.succeed(clone, "sh", "-c", "rm -rf client-js/dist client-js/node_modules client-js/*.tgz");
        Files.createSymbolicLink(clone.resolve("node_modules"), ROOT.resolve("node_modules"));
        folder = clone;
        backendPort = Ports.free();
    }

    @AfterEach
    void stop() throws InterruptedException {
        if (backend != null) {
            backend.destroyForcibly().waitFor();
        }
        if (demo != null) {
            demo.close();
        }
    }

    @Test
    void itsBackendPaysAndKeepsTheHistoryThroughAFork() throws IOException {
        for (CodeBlock block : CodeBlock.allIn("docs/tutorial.md")) {
            switch (block.language()) {
                case "js" -> save(block.text());
                case "text" -> watchThePayment(block.text());
                default -> {
                    for (Command command : block.commands()) {
                        run(command);
                    }
                }
            }
        }
        eventually(this::backendAgreesWithKedge);
    }

    /** Its first line is a comment with its name. */
    private void save(String script) throws IOException {
        assertThat(script).containsPattern("^// [\\w-]+\\.mjs\n");
        Files.writeString(folder.resolve(script.substring("// ".length(), script.indexOf('\n'))), onOurPorts(script));
    }

    private void run(Command command) throws IOException {
        String line = command.line();
        if (line.matches("cd \\w+")) {
            folder = folder.resolve(line.substring("cd ".length()));
        } else if (line.matches("mkdir \\w+|npm .*|\\(cd \\S+ && npm .*\\)")) {
            shell(withoutLucid(line));
        } else if (line.startsWith(LAUNCHER + "demo ")) {
            assertThat(folder).hasParent(clone);
            demo = KedgeProcess.typedIn(folder, line.substring(LAUNCHER.length()) + " --port 0");
            assertThat(demo.awaitOutput("Ctrl-C").output()).containsPattern(patternOf(command.shown()));
        } else if (line.startsWith("node ")) {
            startTheBackend(command);
        } else if (line.matches("curl http://127\\.0\\.0\\.1:" + SHOWN_PORT + "( .*)?")) {
            assertThat(ask(line)).containsPattern(patternOf(command.shown()));
        } else {
            throw new AssertionError("This test does not know how to run: " + line);
        }
    }

    private void startTheBackend(Command node) throws IOException {
        backend = new ProcessBuilder("sh", "-c", "exec " + node.line())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(clone.resolve("backend.log").toFile())
                .start();
        eventually(() -> backendLog().contains("Added") || !backend.isAlive());
        assertThat(backendLog()).containsPattern(patternOf(node.shown()));
    }

    /** On a busy machine the backend can miss a block that lasts only a second or two. Another payment then shows the fork. */
    private void watchThePayment(String shown) throws IOException {
        awaitThePayment();
        for (int paid = 1;
                paid < MOST_PAYMENTS && !patternOf(shown).matcher(backendLog()).find();
                paid++) {
            ask(lastRequest);
            awaitThePayment();
        }
        assertThat(backendLog()).containsPattern(patternOf(shown));
    }

    private void awaitThePayment() {
        String settled =
                "/v1/transactions/" + lastAnswer.get("hash").asText() + "?confirmations=" + DevChain.DEEPEST_FORK;
        eventually(() -> demo.http().get(settled).status() == 200);
        eventually(this::backendAgreesWithKedge);
    }

    private boolean backendAgreesWithKedge() throws IOException {
        JsonNode history = JSON.readTree(
                URI.create("http://127.0.0.1:" + backendPort).toURL().openStream());
        Http kedge = demo.http();
        String address = kedge.get("/v1/outputs/" + history.at("/0/hash").asText() + "/0")
                .ok()
                .get("address")
                .asText();
        JsonNode rows = kedge.get("/v1/transactions?address=" + address).ok().get("items");
        return Http.texts(history, "/hash").equals(Http.texts(rows, "/hash"))
                && Http.texts(history, "/slot").equals(Http.texts(rows, "/block/slot"));
    }

    private String ask(String curl) throws IOException {
        String answer =
                shell(onOurPorts(curl).replaceFirst("curl", Programs.find("curl")) + " --silent --fail-with-body");
        lastRequest = curl;
        lastAnswer = JSON.readTree(answer);
        return answer;
    }

    private String shell(String line) {
        return Programs.succeed(folder, "sh", "-c", OFFLINE + line);
    }

    private String backendLog() throws IOException {
        return Files.readString(clone.resolve("backend.log"));
    }

    private String onOurPorts(String text) {
        String moved = text.replace(SHOWN_PORT, String.valueOf(backendPort));
        return demo == null ? moved : moved.replace(SHOWN_DEMO, demo.http().base());
    }

    /** The lines that the page shows, in order. An ellipsis ends a hash or a slot, which differs from run to run. */
    private Pattern patternOf(String shown) {
        return Pattern.compile(
                onOurPorts(shown)
                        .lines()
                        .map(line -> Pattern.quote(line.strip()).replaceAll("\\w+…", "\\\\E\\\\w+\\\\Q"))
                        .collect(Collectors.joining(".*")),
                Pattern.DOTALL);
    }

    private static String withoutLucid(String line) throws IOException {
        JsonNode versions = JSON.readTree(ROOT.resolve("package.json").toFile()).get("devDependencies");
        String rest = line.replace(" " + LUCID + "@" + versions.get(LUCID).asText(), "");
        assertThat(rest)
                .as("Lucid must have the version that package.json pins")
                .doesNotContain(LUCID);
        return rest;
    }
}
