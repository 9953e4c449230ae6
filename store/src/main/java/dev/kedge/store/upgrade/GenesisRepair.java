package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.CHAIN;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.keys.KeyIds;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.outputs.TransactionMatcher;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.BatchWriter;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jooq.DSLContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores what version 1 passed over in a private network's genesis files: pools, delegations, some funds, and the source of the magic and k. */
public record GenesisRepair(Connection connection, Genesis genesis) {
    private static final Logger LOG = LoggerFactory.getLogger(GenesisRepair.class);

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
            LOG.info(
                    "Upgrading: the index lacks funds of the genesis files, so it is derived again from its stored transactions");
            try {
                deriveAgain(sql);
            } catch (KedgeException e) {
                throw new KedgeException(
                        e.getMessage()
                                + " Nothing was changed. Check that --node-config names the files that this chain started from.",
                        e);
            }
        }
    }

    private boolean hasAllFunds() throws SQLException {
        Set<Hash> stored = new HashSet<>();
        StoredTransactions.read(connection, Long.MIN_VALUE, -1, Long.MAX_VALUE)
                .forEach(fund -> stored.add(Hash.of(fund.decoded().tx().cbor())));
        return genesis.funds().stream()
                .allMatch(fund -> stored.contains(Hash.of(fund.transaction().cbor())));
    }

    /** A fund moves its keys' first appearance, and with it the ids and ranks of others. Readers see the old rows until the commit. */
    private void deriveAgain(DSLContext sql) throws SQLException {
        Indexes.settle(connection);
        Indexes.undoAfter(Point.GENESIS_SLOT - 1, Indexes.DERIVED).forEach(sql::execute);
        sql.execute("DELETE FROM backfill; DELETE FROM block WHERE slot < 0; DELETE FROM tx_cbor WHERE position < 0");
        KeyIds ids = new KeyIds();
        BatchWriter.write(IndexBatch.ofBlocks(
                connection,
                ids,
                false,
                new TransactionMatcher(MatchedKeys.EVERYTHING),
                List.of(DecodedBlock.of(genesis.block()))));
        for (List<PlacedTx> batch = from(0);
                !batch.isEmpty();
                batch = from(batch.get(batch.size() - 1).position() + 1)) {
            BatchWriter.writeDerived(new IndexBatch(connection, ids, false, MatchedKeys.EVERYTHING, List.of(), batch));
        }
    }

    private List<PlacedTx> from(long position) throws SQLException {
        return StoredTransactions.read(connection, position, Long.MAX_VALUE, Batch.DEFAULT_BYTES);
    }
}
