package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.CHAIN;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import org.jooq.DSLContext;

/** Stores what version 1 passed over in a private network's genesis files: pools, delegations, some funds, and the source of the magic and k. */
public record GenesisRepair(Connection connection, Genesis genesis) {

    public void apply(Origin origin) throws SQLException {
        DSLContext sql = Sessions.sql(connection);
        sql.update(CHAIN)
                .set(CHAIN.MAGIC, genesis.network().magic())
                .set(CHAIN.SECURITY_PARAMETER, genesis.network().securityParameter())
                .set(CHAIN.GENESIS_CHECKED, true)
                .execute();
        if (origin.partial()) {
            return;
        }
        GenesisState.replace(connection, genesis);
        if (!hasAllFunds()) {
            throw new KedgeException(
                    "The index lacks funds of the genesis files. Sync it again into an empty database.");
        }
    }

    private boolean hasAllFunds() throws SQLException {
        Set<Hash> stored = new HashSet<>();
        StoredTransactions.read(connection, Long.MIN_VALUE, -1, Long.MAX_VALUE)
                .forEach(fund -> stored.add(Hash.of(fund.decoded().tx().cbor())));
        return genesis.funds().stream()
                .allMatch(fund -> stored.contains(Hash.of(fund.transaction().cbor())));
    }
}
