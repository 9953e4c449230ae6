package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.migration.DerivedTables;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;

/**
 * What the replay of a pruned index starts from. Its blocks up to {@link PrunedTo} cannot be replayed, so what they have left in the derived
 * tables belongs to the record. It is found by copying those tables, and undoing the later blocks in the copy.
 */
record PrunedBase(Connection connection, Workspace workspace) {
    /** Whether the index is pruned. No older format can be. */
    static boolean isNeeded(Connection connection, String schema) {
        return Sql.of("SELECT WHERE to_regclass(?) IS NOT NULL", schema + ".pruned")
                        .exists(connection)
                && Sql.of("SELECT FROM " + schema + ".pruned").exists(connection);
    }

    /** Whether the index has been pruned further since an interrupted replay began. The connection must have entered the workspace. */
    boolean isOutdated() {
        return isNeeded(connection, workspace.home())
                && Sql.of("SELECT FROM " + workspace.home() + ".pruned WHERE slot <> ?", PrunedTo.slot(connection))
                        .exists(connection);
    }

    /** Fills the workspace's tables, whose B-trees for a rollback must be there. It must start its transaction, to have one snapshot. */
    BlockRef restore() {
        Sql.of(Sessions.ONE_SNAPSHOT).execute(connection);
        for (String table : DerivedTables.tables()) {
            if (!table.equals(DEFERRED_INDEX.getName())) {
                Sql.of("TRUNCATE %1$s.%3$s; INSERT INTO %1$s.%3$s TABLE %2$s.%3$s"
                                .formatted(workspace.name(), workspace.home(), table))
                        .execute(connection);
            }
        }
        BlockRef base = PrunedTo.read(connection).orElseThrow();
        Indexes.undo(
                new Rollback(connection, StoredMatch.read(Sessions.sql(connection)), base.slot()), Indexes.DERIVED);
        return base;
    }
}
