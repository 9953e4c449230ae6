package dev.kedge.store.search;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.SortedSource;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LovelaceOrder;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Optional;

/** Chooses whether a search is read from the B-trees on lovelace. */
public final class UtxosByLovelace {
    private static final int FEW_TO_SORT = 20;

    private UtxosByLovelace() {}

    /** Empty where it is less work to read all the outputs and sort them. */
    public static Optional<SortedSource<UtxoRow>> of(
            Snapshot snapshot, BlockRef until, UtxoSearch search, BigInteger least) {
        Owners owners = search.owners();
        long depth = snapshot.tip().height() - until.height();
        // Below the tip the B-trees cost all that the owners have spent since, however little they held.
        if (search.creators() != null
                || (owners == null && search.readsOutputs())
                || depth > snapshot.network().securityParameter()
                || (depth > 0
                        && owners != null
                        && UtxoSearch.areFew(search.asOf(snapshot, until), until, FEW_TO_SORT))) {
            return Optional.empty();
        }
        return LovelaceOrder.of(snapshot, until, owners, least, rows -> search.sift(snapshot, rows));
    }
}
