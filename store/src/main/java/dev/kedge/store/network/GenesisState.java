package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.GENESIS_DELEGATION;
import static dev.kedge.store.jooq.Tables.GENESIS_PARAMETERS;
import static dev.kedge.store.jooq.Tables.GENESIS_POOL;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Stores what a network starts with, besides its funds. */
public final class GenesisState {
    private GenesisState() {}

    /** With no genesis, it leaves nothing. */
    public static void replace(Connection connection, @Nullable Genesis genesis) throws SQLException {
        Genesis.Staking staking = genesis == null ? Genesis.Staking.NONE : genesis.staking();
        Sessions.sql(connection)
                .execute("DELETE FROM genesis_pool; DELETE FROM genesis_delegation; DELETE FROM genesis_parameters");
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
            GenesisVersion.storeBefore10(Sessions.sql(connection));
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
