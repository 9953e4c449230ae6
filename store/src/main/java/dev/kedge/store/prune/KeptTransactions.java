package dev.kedge.store.prune;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.keys.AssetEntries;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Decides which transactions outlast pruning, because the present, the ledger or a token's metadata lies in their bytes. Those are the
 * funds of genesis, and the ones with an output that is still unspent, a certificate, a vote, a proposal, or a mint under CIP-25's label.
 * The choice follows from the chain and the last pruned block alone, and not from the steps that led there.
 */
public record KeptTransactions(Connection connection) {
    private static final String CANDIDATES = """
            SELECT position, coalesce(? = ANY(metadata_labels), false) FROM tx WHERE position = ANY(?::bigint[])
                AND NOT EXISTS (SELECT FROM utxo WHERE utxo.position = tx.position OFFSET 0)
                AND NOT EXISTS (SELECT FROM vote WHERE vote.position = tx.position OFFSET 0)
                AND NOT EXISTS (SELECT FROM proposal_payee WHERE proposal_payee.position = tx.position OFFSET 0)""";

    private static final String WITH_CERTIFICATES =
            "SELECT DISTINCT position FROM certificate WHERE slot_of(position) = ANY(?::bigint[])";

    private static final String FIRST_TO_NAME_A_KEY = """
            SELECT position FROM address WHERE position = ANY(?::bigint[])
            UNION SELECT position FROM credential WHERE position = ANY(?::bigint[])""";

    /** The spenders' tree must have no drafts. */
    public PruneStep stepTo(long afterSlot, long lastSlot, boolean inFirstSync) {
        Leaves leaves = Leaves.on(connection);
        Set<Long> dropped = new TreeSet<>();
        List<Long> labelled = new ArrayList<>();
        Sql.of(CANDIDATES, MintTally.LABEL.longValue(), Sql.array(affected(leaves, afterSlot, lastSlot)))
                .forEach(connection, 0, row -> {
                    dropped.add(row.getLong(1));
                    if (row.getBoolean(2)) {
                        labelled.add(row.getLong(1));
                    }
                });
        dropped.removeAll(MintRow.mintingAmong(leaves, labelled));
        dropped.removeAll(positions(Sql.of(WITH_CERTIFICATES, Sql.array(dropped, Position::slot))));
        Spenders.of(leaves, List.copyOf(dropped)).forEach((output, spender) -> {
            if (Position.slot(spender) > lastSlot) {
                dropped.remove(output.position());
            }
        });
        return new PruneStep(connection, afterSlot, lastSlot, dropped, named(leaves, dropped), inFirstSync);
    }

    /** The blocks' own transactions, and the earlier ones whose outputs they spent. */
    private Set<Long> affected(Leaves leaves, long afterSlot, long lastSlot) {
        Set<Long> affected = positions(Sql.of(
                "SELECT position FROM tx WHERE position BETWEEN ? AND ?",
                Position.firstOf(afterSlot + 1),
                Position.lastOf(lastSlot)));
        new Inputs(leaves)
                .forEachSpentIn(
                        afterSlot,
                        lastSlot,
                        part -> part.forEach(
                                spent -> affected.add(spent.output().position())));
        affected.removeIf(position -> Position.slot(position) == Point.GENESIS_SLOT);
        return affected;
    }

    /** On a partial or a matched index, an asset can be first seen without a mint. */
    private Set<Long> named(Leaves leaves, Set<Long> transactions) {
        Set<Long> named = positions(Sql.of(FIRST_TO_NAME_A_KEY, Sql.array(transactions), Sql.array(transactions)));
        named.addAll(MintRow.mintingAmong(leaves, transactions));
        named.addAll(AssetEntries.firstToNameAmong(leaves, transactions));
        return named;
    }

    private Set<Long> positions(Sql query) {
        return new HashSet<>(query.fetch(connection, row -> row.getLong(1)));
    }
}
