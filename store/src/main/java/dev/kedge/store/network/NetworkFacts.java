package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.GENESIS_PARAMETERS;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.read.Snapshot;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The network's constants, and when its eras began. */
public final class NetworkFacts {
    private static final Map<PublicNetwork, ShelleyParameters> BUNDLED = new ConcurrentHashMap<>();

    private NetworkFacts() {}

    /** Empty on a private network whose genesis files the index has not read them from. */
    public static Optional<ShelleyParameters> parameters(Snapshot snapshot) {
        return PublicNetwork.withGenesis(snapshot.network().genesisHash())
                .map(network -> BUNDLED.computeIfAbsent(network, PublicNetwork::parameters))
                .or(() -> snapshot.sqlWithoutCoverage()
                        .selectFrom(GENESIS_PARAMETERS)
                        .fetchOptional(row -> new ShelleyParameters(
                                row.get(GENESIS_PARAMETERS.ACTIVE_SLOTS_COEFFICIENT),
                                row.get(GENESIS_PARAMETERS.UPDATE_QUORUM),
                                row.get(GENESIS_PARAMETERS.MAX_LOVELACE_SUPPLY).toBigIntegerExact(),
                                row.get(GENESIS_PARAMETERS.SLOTS_PER_KES_PERIOD),
                                row.get(GENESIS_PARAMETERS.MAX_KES_EVOLUTIONS))));
    }

    /** The epoch of the first block of this era or a later one, on an index that has such a block and all before it. */
    public static long firstEpochOf(Snapshot snapshot, Era era, BlockRef until) {
        // A private network can start in a late era, and make its first block many epochs later.
        if (BlockRow.of(snapshot, snapshot.blocks().firstBySlot(0).orElse(until))
                .era()
                .atLeast(era)) {
            return snapshot.network().timeline().shelleyEpoch();
        }
        long below = -1;
        long reached = snapshot.network().timeline().epochOf(until.slot());
        while (reached - below > 1) {
            long epoch = (below + reached) / 2;
            long end = snapshot.network().timeline().firstSlotOf(epoch + 1) - 1;
            if (BlockRow.of(snapshot, snapshot.blocks().lastBySlot(end).orElseThrow())
                    .era()
                    .atLeast(era)) {
                reached = epoch;
            } else {
                below = epoch;
            }
        }
        return reached;
    }
}
