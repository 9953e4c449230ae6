package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.CHAIN;
import static dev.kedge.store.jooq.Tables.GENESIS_DELEGATION;
import static dev.kedge.store.jooq.Tables.GENESIS_PARAMETERS;
import static dev.kedge.store.jooq.Tables.GENESIS_POOL;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import java.math.BigDecimal;
import java.sql.Connection;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** Stores what a network starts with, besides its funds. */
public final class GenesisState {
    private static final Condition FROM_GENESIS = CHAIN.STARTED_AFTER.eq(CHAIN.GENESIS_HASH);

    private GenesisState() {}

    /** Stores what the first format passed over in the genesis files, and the magic and k that it took from the wrong one. */
    public static void complete(Connection connection, Genesis genesis) {
        DSLContext sql = Sessions.sql(connection);
        sql.update(CHAIN)
                .set(CHAIN.MAGIC, genesis.network().magic())
                .set(CHAIN.SECURITY_PARAMETER, genesis.network().securityParameter())
                .set(CHAIN.GENESIS_CHECKED, true)
                .execute();
        if (sql.fetchExists(CHAIN, FROM_GENESIS)) {
            replace(connection, genesis);
        }
    }

    /** Marks the network so, unless the index starts mid-chain, which may be after version 10. Returns the rows changed. */
    public static int startsBeforeVersion10(DSLContext sql) {
        return sql.update(CHAIN)
                .set(CHAIN.STARTS_BEFORE_VERSION_10, true)
                .where(FROM_GENESIS, CHAIN.STARTS_BEFORE_VERSION_10.isFalse())
                .execute();
    }

    /** With no genesis, it leaves nothing. */
    public static void replace(Connection connection, @Nullable Genesis genesis) {
        Genesis.Staking staking = genesis == null ? Genesis.Staking.NONE : genesis.staking();
        Sessions.sql(connection)
                .execute("DELETE FROM genesis_pool; DELETE FROM genesis_delegation; DELETE FROM genesis_parameters");
        StoredLedgerFiles.replace(connection, StoredLedgerFiles.toStore(genesis));
        ShelleyParameters constants = genesis == null ? null : genesis.parameters();
        if (constants != null) {
            Sessions.sql(connection)
                    .insertInto(GENESIS_PARAMETERS)
                    .set(GENESIS_PARAMETERS.UPDATE_QUORUM, constants.updateQuorum())
                    .set(GENESIS_PARAMETERS.SLOTS_PER_KES_PERIOD, constants.slotsPerKesPeriod())
                    .set(GENESIS_PARAMETERS.MAX_KES_EVOLUTIONS, constants.maxKesEvolutions())
                    .set(GENESIS_PARAMETERS.ACTIVE_SLOTS_COEFFICIENT, constants.activeSlotsCoefficient())
                    .set(GENESIS_PARAMETERS.MAX_LOVELACE_SUPPLY, new BigDecimal(constants.maxLovelaceSupply()))
                    .execute();
        }
        if (staking.beforeVersion10()) {
            startsBeforeVersion10(Sessions.sql(connection));
        }
        CopyRows pools = new CopyRows(GENESIS_POOL);
        staking.pools().forEach(pool -> pools.row().bytes(pool));
        pools.send(connection);
        CopyRows delegations = new CopyRows(GENESIS_DELEGATION);
        staking.delegations()
                .forEach(delegation -> delegations
                        .row()
                        .smallint(delegation.log().number())
                        .smallint(delegation.stance().number())
                        .bytes(delegation.staker())
                        .bytes(delegation.target()));
        delegations.send(connection);
    }
}
