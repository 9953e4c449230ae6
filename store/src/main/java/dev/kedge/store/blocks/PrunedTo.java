package dev.kedge.store.blocks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Optional;

/** The last block whose history has gone. Its outputs, and all that later blocks did, are still there. */
public final class PrunedTo {
    /** The slot of an index that has lost nothing. It lies before genesis. */
    public static final long NOTHING = Point.GENESIS_SLOT - 1;

    private PrunedTo() {}

    public static Optional<BlockRef> read(Connection connection) {
        return Sql.of("SELECT hash, slot, height FROM pruned")
                .fetchOne(connection, row -> new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3)));
    }

    public static long slot(Connection connection) {
        return read(connection).map(BlockRef::slot).orElse(NOTHING);
    }

    public static void store(Connection connection, BlockRef block) {
        Sql.of("INSERT INTO pruned SELECT 0, 0, '', '', '' WHERE NOT EXISTS (SELECT FROM pruned)")
                .execute(connection);
        Sql.of("UPDATE pruned SET hash = ?, slot = ?, height = ?", block.hash().bytes(), block.slot(), block.height())
                .execute(connection);
    }
}
