package dev.kedge.e2e.manual;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The loop in docs/paging.md, run as it is written. */
class PagingLoopTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"transactions", "utxos"})
    void itStaysInStepThroughForksAndARestartOfTheServer(String list) throws Exception {
        TestChain chain = new TestChain();
        Supplier<ForgedBlock> payment =
                () -> chain.add(chain.tx().pay(enterprise(1), 1).build());
        String path = "/v1/" + list + "?address=" + enterprise(1);
        Api.Settings settings = TestSettings.of(Ports.free(), 100, 2, HealthThresholds.DEFAULT, null);
        Http http = new Http(settings.port());
        try (TestIndex index = TestIndex.of(chain).append(List.of(payment.get(), payment.get(), payment.get()))) {
            Process loop = start(http.base(), list);
            try {
                for (int start = 0; start < 2; start++) {
                    try (Api api = new Api(index.url, settings)) {
                        index.append(payment.get());
                        awaitSame(http, path, loop);
                        index.rollBackTo(chain.undo(2));
                        index.append(List.of(payment.get(), payment.get(), payment.get()));
                        awaitSame(http, path, loop);
                    }
                }
            } finally {
                loop.destroyForcibly().waitFor();
            }
        }
    }

    private Process start(String kedge, String list) throws IOException {
        String loop = CodeBlock.allIn("docs/paging.md").stream()
                .filter(block -> block.language().equals("js"))
                .findFirst()
                .orElseThrow()
                .text();
        Path script = Files.writeString(folder.resolve("loop.mjs"), """
                import { renameSync, writeFileSync } from "node:fs";
                const kedge = "%s", address = "%s";
                setInterval(() => { writeFileSync("new", JSON.stringify(rows)); renameSync("new", "rows"); }, 20);
                setTimeout(() => process.exit(1), 120_000);
                %s""".formatted(
                        kedge, enterprise(1), loop.replace("/v1/transactions?", "/v1/" + list + "?limit=2&")));
        return new ProcessBuilder(Programs.find("node"), script.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
    }

    private void awaitSame(Http http, String path, Process loop) {
        JsonNode list = http.get(path).ok().get("items");
        Path rows = folder.resolve("rows");
        eventually(() -> {
            assertThat(loop.isAlive())
                    .as(Files.readString(folder.resolve("output")))
                    .isTrue();
            return Files.exists(rows)
                    && new ObjectMapper().readTree(rows.toFile()).equals(list);
        });
    }
}
