package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.store.Activity;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KilledRollbackTest {
    @Test
    void killedAtAnyOfItsStatementsItChangesNothing() throws Exception {
        try (TestIndex index = new TestIndex();
                TestNode node = new TestNode(4).grow(60)) {
            index.writer().startAtGenesis(node.genesis(), false);
            Map<String, String> before = index.append(node.blocks).tables();
            index.closeWriter();
            Object[] command = {"rollback", "--blocks", 20, "--db-url", index.url.withPassword()};
            for (String table : List.of("utxo", "tx_input", "history", "address", "asset", "mint", "tx")) {
                try (Connection holder = index.url.connect();
                        Statement lock = holder.createStatement();
                        KedgeProcess kedge = started(lock, table, command)) {
                    eventually(() -> Activity.count(index.url, "wait_event = 'relation'") > 0);
                    kedge.sigkill();
                }
                assertThat(index.tables()).isEqualTo(before);
            }
            new KedgeProcess(command).succeed();
            assertThat(index.tables()).isEqualTo(node.fork(20, 0).cleanTables());
            index.assertSound();
        }
    }

    /** It gets as far as its first change to this table. */
    private static KedgeProcess started(Statement lock, String table, Object[] command) throws SQLException {
        lock.execute("BEGIN; LOCK TABLE " + table + " IN SHARE MODE");
        return new KedgeProcess(command);
    }
}
