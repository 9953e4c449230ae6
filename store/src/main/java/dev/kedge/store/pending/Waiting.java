package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What decides whether a pending transaction can still get into a block.
 *
 * @param places how much of the set's room it takes
 * @param ttl the first slot in which it is invalid
 * @param knewInputs whether the index had all that it names when it arrived. A node's socket can take one of which it does not.
 * @param named first the outputs that it consumes, and then those that need only exist
 * @param changesMore whether it changes more of the ledger than outputs
 */
public record Waiting(
        Hash hash,
        String caller,
        int places,
        long ttl,
        long sinceSlot,
        boolean knewInputs,
        List<OutputRef> named,
        int consumed,
        boolean changesMore) {
    private static final Sql ALL = Sql.of("""
            SELECT hash, caller, places, ttl, since_slot, knew_inputs, named_txs, named_indexes, consumed, changes_more
            FROM sent_tx WHERE status = 'pending' ORDER BY number""");

    /** In their order of arrival. */
    static List<Waiting> all(Statements index) {
        return index.fetch(ALL, Waiting::of);
    }

    List<OutputRef> consumes() {
        return named.subList(0, consumed);
    }

    private static Waiting of(ResultSet row) throws SQLException {
        byte[][] creators = (byte[][]) row.getArray(7).getArray();
        Integer[] indexes = (Integer[]) row.getArray(8).getArray();
        return new Waiting(
                new Hash(row.getBytes(1)),
                row.getString(2),
                row.getInt(3),
                row.getLong(4),
                row.getLong(5),
                row.getBoolean(6),
                IntStream.range(0, creators.length)
                        .mapToObj(i -> new OutputRef(new Hash(creators[i]), indexes[i]))
                        .toList(),
                row.getInt(9),
                row.getBoolean(10));
    }
}
