package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.store.Activity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledPruningTest {
    @TempDir
    Path folder;

    @Test
    void killedAtAnyOfItsStatementsAStepChangesNothing() throws Exception {
        try (TestIndex index = new TestIndex();
                TestNode node = new TestNode(4).grow(60)) {
            index.writer().startAtGenesis(node.genesis(), false);
            Map<String, String> before = index.append(node.blocks).tables();
            index.closeWriter();
            Path file =
                    Files.write(folder.resolve("last.cbor"), node.blocks.get(59).cbor());
            Object[] command = {"import", file, "--keep-history", "0 Hours", "--db-url", index.url.withPassword()};
            for (String table : List.of("tx_input", "pruned", "history")) {
                try (Connection holder = index.url.connect();
                        Statement lock = holder.createStatement()) {
                    lock.execute("BEGIN; LOCK TABLE " + table + " IN SHARE MODE");
                    try (KedgeProcess kedge = new KedgeProcess(command)) {
                        eventually(() -> Activity.count(index.url, "wait_event = 'relation'") > 0);
                        kedge.sigkill();
                    }
                }
                assertThat(index.tables()).isEqualTo(before);
            }

            new KedgeProcess(command).succeed();
            Header last = node.blocks.get(39).header();
            assertThat(new KedgeProcess("status", "--db-url", index.url.withPassword()).succeed())
                    .contains("Pruned   up to height " + last.height() + ", slot " + last.slot());
            index.assertSound();
        }
    }
}
