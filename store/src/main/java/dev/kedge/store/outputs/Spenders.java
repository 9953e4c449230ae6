package dev.kedge.store.outputs;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.packed.Drafts;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds who spent some outputs. */
public final class Spenders {
    private static final String PLACE_OF_TX =
            "SELECT " + Fields.positionInSql("position") + " FROM tx WHERE hash = ? LIMIT 1";

    private Spenders() {}

    /** Looks up the spenders of a transaction's outputs with the request's next round trip, which may be the one that finds it. */
    public static void expect(Snapshot snapshot, Hash creator) {
        // A matched index may read nothing before it has found the transaction.
        if (snapshot.coverage().hasEverySubject()) {
            snapshot.leaves().expectFrom(SpentOutputs.SPENDERS, Sql.of(PLACE_OF_TX, (Object) creator.bytes()), 2);
        }
    }

    /** The position of the spender of each of these transactions' outputs that is spent at the tip. */
    public static Map<RowKey, Long> of(Snapshot snapshot, List<Long> creators) {
        return of(snapshot.leaves(), creators);
    }

    public static Map<RowKey, Long> of(Leaves leaves, List<Long> creators) {
        Map<RowKey, Long> spenders = new HashMap<>();
        leaves.forEach(SpentOutputs.SPENDERS, entriesOf(creators), (entry, creator) -> {
            Spending spent = SpentOutputs.spender(entry);
            spenders.put(spent.output(), spent.spender());
        });
        return spenders;
    }

    /** Lets the writer find spenders during a first sync. */
    public static void settle(Connection connection) {
        new Drafts(connection).settleOnly(SpentOutputs.SPENDERS);
    }

    static List<Stretch> entriesOf(Collection<Long> creators) {
        return creators.stream()
                .map(creator ->
                        Stretch.startingWith(Fields.of().position(creator).done()))
                .toList();
    }

    /** Fetches what {@link #of} would start with, in the request's next round trip. */
    public static void expectOf(Snapshot snapshot, List<Long> creators) {
        snapshot.leaves().expectEach(SpentOutputs.SPENDERS, entriesOf(creators));
    }

    /** False for the spender of the vouchers that Allegra took: see {@link VoucherReturn}. */
    public static boolean isTransaction(long spender) {
        return Position.index(spender) != Position.MAX_INDEX;
    }
}
