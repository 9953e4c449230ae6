package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.indexer.support.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;

/** A script of api/src/test/node in a Node process, which answers a line of JSON with another. */
public class NodeProgram implements AutoCloseable {
    protected static final ObjectMapper JSON = new ObjectMapper();
    private final Process node;

    public NodeProgram(String script, Http kedge) throws IOException {
        Path root = Programs.nodePackages().getParent();
        ProcessBuilder builder = new ProcessBuilder(
                "node", root.resolve("api/src/test/node").resolve(script).toString(), kedge.base());
        builder.environment().put("no_proxy", "*");
        node = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    }

    public JsonNode result(Map<String, ?> call) {
        JsonNode outcome = outcome(call);
        assertThat(outcome.has("result")).as("%s gave %s", call, outcome).isTrue();
        return outcome.get("result");
    }

    public JsonNode outcome(Map<String, ?> call) {
        try {
            node.outputWriter(UTF_8)
                    .append(JSON.writeValueAsString(call))
                    .append('\n')
                    .flush();
            return JSON.readTree(node.inputReader(UTF_8).readLine());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        node.destroy();
    }
}
