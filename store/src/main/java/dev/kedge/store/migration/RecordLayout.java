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

    public String headers(String schema) {
        return switch (format) {
            case 1 -> "SELECT 0::bigint AS slot, NULL::bytea AS issuer, NULL::bytea AS nonce WHERE false";
            case 2 -> "SELECT slot, issuer, NULL::bytea AS nonce FROM " + schema + ".block_header";
            default -> "SELECT slot, issuer, nonce FROM " + schema + ".block_header";
        };
    }

    public String nodeParameters(String schema) {
        return format < 2
                ? "SELECT 0::bigint AS epoch, NULL::bytea AS cbor WHERE false"
                : "SELECT epoch, cbor FROM " + schema + ".epoch_parameters";
    }

    public String ledgerGenesis(String schema) {
        return format < 3 ? "SELECT ''::text AS files WHERE false" : "SELECT files FROM " + schema + ".ledger_genesis";
    }

    /** A matched index has too few transactions to add its blocks' totals up again, so there they belong to the record. */
    public String blocksWithTotals(String schema) {
        return (format < 2
                        ? "SELECT *, NULL::numeric AS fees, NULL::numeric AS output FROM %s.block"
                        : "SELECT block.*, fees, output FROM %1$s.block LEFT JOIN %1$s.block_total USING (slot)")
                .formatted(schema);
    }
}
