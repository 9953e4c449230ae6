package dev.kedge.e2e.operations;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.postgres.DatabaseUrl;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** What can be checked of the container files without a Docker engine. */
class DeploymentTest {
    @Test
    void theImageRunsAsAnOrdinaryUserAndItsHealthCheckTellsUpFromDown() throws Exception {
        String dockerfile = Files.readString(ROOT.resolve("Dockerfile"));
        assertThat(dockerfile.substring(dockerfile.lastIndexOf("FROM "))).containsPattern("(?m)^USER [1-9]\\d*");
        String[] check = new ObjectMapper()
                .readValue(
                        dockerfile.substring(dockerfile.indexOf("CMD [", dockerfile.indexOf("HEALTHCHECK")) + 4),
                        String[].class);
        ProcessBuilder probe =
                new ProcessBuilder(check).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        try (TestIndex index = new TestIndex()) {
            probe.environment()
                    .put(
                            "KEDGE_PORT",
                            String.valueOf(URI.create(index.http().base()).getPort()));
            assertThat(probe.start().waitFor()).isZero();
        }
        assertThat(probe.start().waitFor()).isNotZero();
    }

    /** Kedge stops within half a minute, and PostgreSQL's last checkpoint can take minutes. */
    @Test
    void composeGivesEveryServiceTimeToStop() throws IOException {
        assertThat(services()).hasSize(4).allSatisfy(service -> {
            assertThat(service.has("stop_grace_period")).isTrue();
            assertThat(Duration.parse("PT" + service.get("stop_grace_period").asText()))
                    .isGreaterThanOrEqualTo(service.has("build") ? Duration.ofSeconds(30) : Duration.ofMinutes(5));
        });
    }

    @Test
    void theManualsUnitGivesTheEmbeddedServerTimeToStop() throws IOException {
        assertThat(Files.readAllLines(ROOT.resolve("docs/operations.md")))
                .contains("KillMode=mixed", "TimeoutStopSec=300");
    }

    @Test
    void composeGivesKedgeOnlyCommandsAndVariablesThatItKnows() throws IOException {
        JsonNode services = services();
        List<JsonNode> ofKedge =
                services.valueStream().filter(service -> service.has("build")).toList();
        assertThat(ofKedge).hasSize(2);
        for (JsonNode service : ofKedge) {
            String help = new KedgeProcess(service.at("/command/0").asText(), "--help").succeed();
            service.get("environment")
                    .fieldNames()
                    .forEachRemaining(variable -> assertThat(help)
                            .contains(variable.replace("KEDGE_", "--")
                                            .replace('_', '-')
                                            .toLowerCase(Locale.ROOT) + "="));
            DatabaseUrl url = DatabaseUrl.parse(
                    service.at("/environment/KEDGE_DB_URL").asText().replaceAll("\\$\\{.*}", "password"));
            assertThat(url.jdbcUrl())
                    .contains("//" + service.get("depends_on").fieldNames().next() + ":");
        }
        assertThat(services.at("/replica/profiles"))
                .isEqualTo(services.at("/replica-api/profiles"))
                .isNotEmpty();
    }

    private static JsonNode services() throws IOException {
        return new ObjectMapper()
                .valueToTree(new Load(LoadSettings.builder().build())
                        .loadFromString(Files.readString(ROOT.resolve("docker-compose.yml"))))
                .get("services");
    }
}
