package dev.kedge.store.prune;

import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.keys.AssetIndex;
import dev.kedge.store.mints.MintInvariants;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.GoneTransactions;
import dev.kedge.store.transactions.TxPositions;
import java.sql.Connection;
import java.util.HashSet;
import java.util.Set;

/** What must hold of the blocks that have been pruned. */
public final class PrunedInvariants {
    public static final Invariant NAMED = Invariant.ofPacked(
            "Each pruned transaction that first named a key, or minted, has left its hash", PrunedInvariants::unnamed);

    private static final String NAMING_KEYS = "SELECT position FROM %s named UNION SELECT position FROM %s named";

    private PrunedInvariants() {}

    private static Invariant.Breaches unnamed(Connection connection, SlotRange range) {
        Leaves leaves = Leaves.on(connection);
        Set<Long> named = new HashSet<>(Sql.of(NAMING_KEYS.formatted(range.rows("address"), range.rows("credential")))
                .fetch(connection, row -> row.getLong(1)));
        named.addAll(MintInvariants.countsIn(leaves, range).keySet());
        AssetIndex.forEachIn(leaves, range, asset -> named.add(asset.key().position()));
        named.removeAll(TxPositions.hashesAt(() -> connection, named).keySet());
        named.removeAll(GoneTransactions.hashesAt(leaves, named).keySet());
        return Invariant.Breaches.at(named.stream().mapToLong(Long::longValue).summaryStatistics());
    }
}
