package dev.kedge.indexer.write;

import dev.kedge.schema.KeyTable;
import dev.kedge.schema.Position;
import java.util.ArrayList;
import java.util.List;

/** The statements of a rollback. Each finds its rows through an index, so that its cost follows the blocks undone. */
public final class Undo {
    private Undo() {}

    /** In order. They remove every block after this slot, and leave the tables as if it had never been written. */
    public static List<String> statementsAfter(long slot) {
        String later = " WHERE position > " + Position.lastOf(slot);
        List<String> statements = new ArrayList<>();
        statements.add("""
                WITH undone AS (DELETE FROM block WHERE slot > %1$d RETURNING slot, hash),
                     line AS (SELECT * FROM undone UNION ALL (SELECT slot, hash FROM block WHERE slot <= %1$d ORDER BY slot DESC LIMIT 1)),
                     linked AS (SELECT slot, lag(slot) OVER chain, hash, lag(hash) OVER chain FROM line WINDOW chain AS (ORDER BY slot))
                INSERT INTO orphan SELECT * FROM linked WHERE slot > %1$d ON CONFLICT DO NOTHING""".formatted(slot));
        statements.add("DELETE FROM utxo" + later);
        statements.add("""
                WITH unspent AS (DELETE FROM spent_output WHERE (spent_position >> 20) > %1$d RETURNING *)
                INSERT INTO utxo (%2$s, tx_hash)
                SELECT %2$s, (SELECT hash FROM tx WHERE tx.position = unspent.position) FROM unspent WHERE position <= %3$d""".formatted(slot, StoredOutput.COLUMNS, Position.lastOf(slot)));
        for (String table : List.of("history", "address_link")) {
            statements.add("DELETE FROM " + table + " WHERE (position >> 20) > " + slot);
        }
        for (KeyTable table : KeyTable.values()) {
            statements.add("DELETE FROM " + table.tableName() + later);
        }
        for (String table : List.of("mint", "delegation", "vote", "tx_cbor", "tx")) {
            statements.add("DELETE FROM " + table + later);
        }
        return statements;
    }
}
