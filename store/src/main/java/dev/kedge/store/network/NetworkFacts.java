package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.CHAIN;
import static dev.kedge.store.jooq.Tables.GENESIS_PARAMETERS;

import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.store.read.Snapshot;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The network's constants. */
public final class NetworkFacts {
    private static final Map<PublicNetwork, ShelleyParameters> BUNDLED = new ConcurrentHashMap<>();

    private NetworkFacts() {}

    public static boolean startsBeforeVersion10(Snapshot snapshot) {
        return snapshot.uncovered().sql().fetchExists(CHAIN, CHAIN.STARTS_BEFORE_VERSION_10.isTrue());
    }

    /** Empty on a private network whose genesis files the index has not read them from. */
    public static Optional<ShelleyParameters> parameters(Snapshot snapshot) {
        return PublicNetwork.withGenesis(snapshot.network().genesisHash())
                .map(network -> BUNDLED.computeIfAbsent(network, PublicNetwork::parameters))
                .or(() -> snapshot.uncovered()
                        .sql()
                        .selectFrom(GENESIS_PARAMETERS)
                        .fetchOptional(row -> new ShelleyParameters(
                                row.get(GENESIS_PARAMETERS.ACTIVE_SLOTS_COEFFICIENT),
                                row.get(GENESIS_PARAMETERS.UPDATE_QUORUM),
                                row.get(GENESIS_PARAMETERS.MAX_LOVELACE_SUPPLY).toBigIntegerExact(),
                                row.get(GENESIS_PARAMETERS.SLOTS_PER_KES_PERIOD),
                                row.get(GENESIS_PARAMETERS.MAX_KES_EVOLUTIONS))));
    }
}
