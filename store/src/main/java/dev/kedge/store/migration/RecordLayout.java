package dev.kedge.store.migration;

/** Queries that show the record of any format in today's layout, so that no other code reads two layouts. */
public record RecordLayout(int format) {
    public String chain(String table) {
        return "SELECT *"
                + (format < 3 ? ", start_hash AS started_after" : "")
                + (format < 2 ? ", false AS genesis_checked, NULL::bytea AS match_digest" : "")
                + " FROM " + table;
    }

    public String txCbor(String schema) {
        return "SELECT position, cbor, " + (format < 2 ? "NULL::bytea AS zstd" : "zstd") + " FROM " + schema
                + ".tx_cbor";
    }

    /** A matched index has too few transactions to add its blocks' totals up again, so there they belong to the record. */
    public String blocksWithTotals(String schema) {
        return (format < 2
                        ? "SELECT *, NULL::numeric AS fees, NULL::numeric AS output FROM %s.block"
                        : "SELECT block.*, fees, output FROM %1$s.block LEFT JOIN %1$s.block_total USING (slot)")
                .formatted(schema);
    }
}
