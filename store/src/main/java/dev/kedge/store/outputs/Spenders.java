package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.inputs.Spending;
import java.util.HashMap;
import dev.kedge.store.packed.Fields;
import java.util.Map;
import java.util.List;
import dev.kedge.store.read.Snapshot;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.Stretch;
/** Finds who spent some outputs. */
public final class Spenders {
    private Spenders() {}

    /** The position of the spender of each of these transactions' outputs that is spent at the tip. */
    public static Map<RowKey, Long> of(Snapshot snapshot, List<Long> creators) {
        Map<RowKey, Long> spenders = new HashMap<>();
        List<Stretch> each = creators.stream()
                .map(creator -> Stretch.startingWith(Fields.of().position(creator).done()))
                .toList();
        snapshot.leaves().forEach(SpentOutputs.SPENDERS, each, (entry, creator) -> {
            Spending spent = SpentOutputs.spender(entry);
            spenders.put(spent.output(), spent.spender());
        });
        return spenders;
    }

    /** False for the spender of the vouchers that Allegra took: see {@link VoucherReturn}. */
    public static boolean isTransaction(long spender) {
        return Position.index(spender) != Position.MAX_INDEX;
    }
}
