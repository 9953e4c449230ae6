package dev.kedge.store.batch;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.packed.Drafts;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Rows;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.Table;

/**
 * A {@link BlockBatch} with its ids and inputs. It does not change, so the derived indexes read it in any order and from any thread.
 * Its record rows are stored by the time that they prepare.
 *
 * @param unspent the outputs that it creates and does not spend, in chain order
 */
public record IndexBatch(
        Connection connection,
        MatchedKeys keys,
        List<DecodedBlock> blocks,
        KeyIds ids,
        List<ResolvedTx> transactions,
        Map<OutputRef, StoredOutput> unspent,
        boolean inFirstSync) {
    /** Readies the entries of a tree that writing never reads. A first sync leaves them among the {@link Drafts} until its end. */
    public Rows forReaders(TreeChanges changes) {
        return inFirstSync ? changes.asDraft() : changes.ready();
    }

    /** Lets each transaction add its rows for one table. */
    public CopyRows rows(Table<?> table, BiConsumer<ResolvedTx, CopyRows> addRows) {
        CopyRows rows = new CopyRows(table);
        transactions.forEach(resolved -> addRows.accept(resolved, rows));
        return rows;
    }

    /** The ids of those of these keys that an earlier batch named, each once. */
    public Long[] storedIds(Function<ResolvedTx, Stream<? extends Bytes>> keys) {
        return transactions.stream()
                .flatMap(keys)
                .map(ids::find)
                .filter(ids::isStored)
                .distinct()
                .toArray(Long[]::new);
    }

    public DSLContext sql() {
        return Sessions.sql(connection);
    }

    /** The batch must have a transaction. */
    public long firstPosition() {
        return transactions.get(0).position();
    }
}
