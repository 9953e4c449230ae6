package dev.kedge.store.upgrade;

import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.migration.Migrator;
import dev.kedge.store.network.StoredLedgerFiles;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.util.Optional;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What an upgrade has to do for the ledger.
 *
 * @param files a private network's genesis files, unless the index has these already or is to keep its own
 * @param takesAReplay even if the format is today's
 */
record LedgerRepair(@Nullable LedgerFiles files, boolean takesAReplay) {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerRepair.class);
    private static final LedgerRepair NONE = new LedgerRepair(null, false);

    /** @param rebuild whether the user has asked for a replay */
    static LedgerRepair of(DatabaseUrl url, @Nullable Genesis given, boolean rebuild) {
        Origin origin = Migrations.find(url).orElse(null);
        if (origin == null) {
            return NONE;
        }
        LedgerFiles files = origin.partial() ? null : StoredLedgerFiles.toStore(given);
        if (!Migrations.isOlder(url)
                && Sessions.read(url, sql -> sql.connectionResult(PrunedTo::read))
                        .isPresent()) {
            // Its replay starts from the ledger that the pruned blocks have left, whatever files or headers there are
            // now.
            return new LedgerRepair(null, rebuild);
        }
        return Migrations.isOlder(url) || rebuild
                ? new LedgerRepair(files, true)
                : Sessions.read(url, sql -> ofCurrentFormat(sql, origin, files));
    }

    boolean isDue() {
        return files != null || takesAReplay;
    }

    /** Whether the ledger of an interrupted replay, whose workspace the connection has entered, lacked what there is now. */
    boolean outdatesReplay(Connection connection, int format) {
        return areNew(files, connection)
                || (format == Migrator.FORMAT && StoredFault.hasTheHeadersThatItLacked(Sessions.sql(connection)));
    }

    void storeFiles(Connection connection) {
        if (files != null) {
            StoredLedgerFiles.replace(connection, files);
        }
    }

    private static LedgerRepair ofCurrentFormat(DSLContext sql, Origin origin, @Nullable LedgerFiles files) {
        if (!sql.connectionResult(connection -> areNew(files, connection))) {
            return new LedgerRepair(null, StoredFault.hasTheHeadersThatItLacked(sql));
        }
        if (origin.matched() || StoredFault.read(sql).isPresent()) {
            return new LedgerRepair(files, !origin.matched());
        }
        // Files that have lost a part on the way must not cost a ledger that passes its checks.
        LOG.warn("The genesis files differ from those that the ledger started from, and it keeps its own."
                + " To build it from these, run `kedge upgrade --rebuild` with this --node-config");
        return NONE;
    }

    private static boolean areNew(@Nullable LedgerFiles files, Connection connection) {
        return files != null && !StoredLedgerFiles.read(connection).equals(Optional.of(files));
    }
}
