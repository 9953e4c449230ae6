package dev.kedge.api.v1;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** A list whose rows are the ledger's. An index that has no ledger, or one that has stopped, refuses it. */
abstract class LedgerList<I> extends ListDefinition<Snapshot, I> {
    LedgerList(String name, String summary, Class<I> itemType, List<Param<?>> filters, List<String> sorts) {
        super(name, summary, itemType, filters, List.of(), sorts);
    }

    abstract FilteredList<?, I> open(Query query, LedgerAt ledger);

    @Override
    public final FilteredList<?, I> open(Query query, Snapshot snapshot, BlockRef until) {
        FilteredList<?, I> list = open(query, LedgerAt.of(snapshot, until));
        // Nearly every block changes some figure, so a state list rests on the block that it is as of.
        return isState(query) ? list.dependingOn(Dependence.onQuery(until::slot)) : list;
    }

    /** A block crosses all its boundaries before its first transaction, although their positions are those of its transactions. */
    static <R> RowSource<R> ofBoundaries(RowSource<R> source, Query query, LedgerAt ledger) {
        return query.get(PagingParams.AFTER)
                .filter(after -> after.tx() != null)
                .flatMap(after -> ledger.snapshot().blocks().withHash(after.block()))
                .map(block -> source.within(Range.ALL.notBefore(RowKey.firstOfSlot(block.slot() + 1))))
                .orElse(source);
    }

    @Override
    public final boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public final void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireLedger();
    }
}
