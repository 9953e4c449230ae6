package dev.kedge.store.network;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The genesis files that the ledger starts from. A public network's come with Kedge, and a private network's are stored. */
public final class StoredLedgerFiles {
    private StoredLedgerFiles() {}

    public static Optional<LedgerFiles> read(Connection connection) {
        return Sql.of("SELECT files FROM ledger_genesis")
                .fetchOne(connection, row -> new LedgerFiles(row.getString(1)));
    }

    /** Null for a public network, and for none. */
    public static @Nullable LedgerFiles toStore(@Nullable Genesis genesis) {
        return genesis == null
                        || PublicNetwork.withGenesis(genesis.network().genesisHash())
                                .isPresent()
                ? null
                : genesis.ledger();
    }

    public static void replace(Connection connection, @Nullable LedgerFiles files) {
        Sql.of("DELETE FROM ledger_genesis").execute(connection);
        if (files != null) {
            Sql.of("INSERT INTO ledger_genesis VALUES (?)", files.json()).execute(connection);
        }
    }

    /** Files that are missing or lack something are a {@link LedgerFault}. */
    public static LedgerGenesis genesis(Connection connection, Network network) {
        try {
            return PublicNetwork.withGenesis(network.genesisHash())
                    .map(PublicNetwork::ledgerFiles)
                    .or(() -> read(connection))
                    .orElseThrow(() -> new IllegalArgumentException("the index has not been given them"))
                    .read();
        } catch (IllegalArgumentException e) {
            throw LedgerFault.ofGenesis(e);
        }
    }
}
