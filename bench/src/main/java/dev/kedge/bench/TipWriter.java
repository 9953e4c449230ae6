package dev.kedge.bench;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.IndexWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jooq.DSLContext;

/**
 * Writes each block in a database transaction of its own, as `run` does at the tip.
 *
 * <p>Autovacuum goes by the clock, and these blocks come hundreds of times faster than a chain's. So the server must have it off, and
 * this class does its work as often as it would on mainnet, where its minute is three blocks.
 */
final class TipWriter implements AutoCloseable {
    static final String SERVER_SETTING = "autovacuum = off";
    private static final int BLOCKS_TO_A_MINUTE = 3;

    /** A session otherwise reports its dead rows only once a second. */
    private static final String REPORT_AFTER_EACH_BLOCK = """
            CREATE FUNCTION report_rows() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_stat_force_next_flush(); RETURN NULL; END';
            CREATE TRIGGER report_rows AFTER INSERT ON block EXECUTE FUNCTION report_rows()""";

    /** Autovacuum's own two rules, with each table's settings before the server's. */
    private static final String DUE = """
            SELECT oid::regclass::text FROM pg_class, greatest(reltuples, 0) live
            WHERE relkind IN ('r', 't') AND (pg_stat_get_dead_tuples(oid) > %s + %s * live OR pg_stat_get_ins_since_vacuum(oid) > %s + %s * live)""".formatted(
            setting("threshold"), setting("scale_factor"), setting("insert_threshold"), setting("insert_scale_factor"));

    private final IndexWriter writer;
    private final Connection vacuum;
    private long blocks;
    private long vacuums;

    TipWriter(DatabaseUrl url, Genesis genesis) {
        writer = IndexWriter.open(url);
        writer.startAtGenesis(genesis, false);
        Lab.execute(url, REPORT_AFTER_EACH_BLOCK);
        vacuum = Sessions.connect(url);
    }

    void append(Block block) {
        writer.append(List.of(DecodedBlock.of(block)));
        if (++blocks % BLOCKS_TO_A_MINUTE == 0) {
            DSLContext sql = Sessions.sql(vacuum);
            for (String table : sql.fetch(DUE).getValues(0, String.class)) {
                sql.execute("VACUUM (PROCESS_TOAST false) " + table);
                vacuums++;
            }
        }
    }

    long vacuums() {
        return vacuums;
    }

    private static String setting(String name) {
        return """
                coalesce(substring(reloptions::text FROM 'autovacuum_vacuum_%1$s=([^,}]+)'), current_setting('autovacuum_vacuum_%1$s'))::float8""".formatted(name);
    }

    @Override
    public void close() throws SQLException {
        writer.close();
        vacuum.close();
    }
}
