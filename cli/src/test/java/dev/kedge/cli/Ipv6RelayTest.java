package dev.kedge.cli;

import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.relay.Relay;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kedge runs in a process of its own here, because only a new process can be given another hosts file. */
class Ipv6RelayTest {
    private final TestWriter index = new TestWriter();

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void aNameWhoseIpv4AddressesFailIsReachedOverIpv6(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(
                folder.resolve("hosts"),
                "127.0.0.2 relay.test\n127.0.0.3 relay.test\n127.0.0.4 relay.test\n::1 relay.test\n");
        try (TestNode node = new TestNode(1).grow(3);
                Relay relay = Relay.onLoopback(
                        InetAddress.getAllByName("::1")[0],
                        0,
                        node.chain,
                        node.genesis().network().magic());
                KedgeProcess kedge = KedgeProcess.with(
                        Map.of("JAVA_TOOL_OPTIONS", "-Djdk.net.hosts.file=" + hosts),
                        "run",
                        "--no-api",
                        "--relay",
                        relay.address().replaceAll(".*:", "relay.test:"),
                        "--node-config",
                        ChainFiles.writeConfig(folder, ChainShape.small(1)),
                        "--db-url",
                        index.url.withPassword())) {
            kedge.awaitOutput("At the tip, height 2");
        }
    }
}
