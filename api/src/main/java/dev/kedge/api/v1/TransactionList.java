package dev.kedge.api.v1;

import static dev.kedge.schema.jooq.Tables.TX;

import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Param;
import dev.kedge.api.http.Problem;
import dev.kedge.api.http.Query;
import dev.kedge.api.lanes.Index;
import dev.kedge.api.lanes.Merge;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.Source;
import dev.kedge.api.rows.History;
import dev.kedge.api.rows.TxRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.BlockRef;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Transactions, the failed ones and genesis funds included. */
public final class TransactionList implements ListDefinition<TransactionList.TransactionItem> {
    private static final Param<String> RELATIONS = Param.choice(
                    "relation", "With `address`: how the transaction must touch it. All by default.", RelationName.ALL)
            .repeated();
    private static final Index IN_ORDER = Index.of(TX, TX.POSITION, null);

    @Doc("A transaction.")
    public record TransactionItem(
            String hash,
            BlockReference block,
            int index,
            boolean valid,
            @Nullable String fee,
            @Nullable BigInteger ttl,
            List<String> relations) {}

    @Override
    public String name() {
        return "transactions";
    }

    @Override
    public String summary() {
        return "Transactions, such as the history of some addresses";
    }

    @Override
    public Class<TransactionItem> itemType() {
        return TransactionItem.class;
    }

    @Override
    public List<Param<?>> filters() {
        return List.of(Filters.ADDRESSES, RELATIONS);
    }

    @Override
    public List<String> sorts() {
        return List.of("chain", "fee", "ttl");
    }

    /** A partial index cannot tell whose older outputs a transaction spends. */
    @Override
    public boolean needsWholeChain(Query query) {
        return query.has(Filters.ADDRESSES)
                && (relations(query) & RelationName.bitsOf(List.of("input", "reference", "unused"))) != 0;
    }

    @Override
    public Listing<?, TransactionItem> open(Query query, Snapshot snapshot, BlockRef until) {
        if (query.has(RELATIONS) && !query.has(Filters.ADDRESSES)) {
            throw Problem.invalid(
                    "`relation` says how a transaction touches `address`, which is missing. Add it, or leave `relation` out.");
        }
        int wanted = relations(query);
        Source<History.Touch> touches = query.has(Filters.ADDRESSES)
                ? History.of(
                                snapshot,
                                snapshot.ids(query.all(Filters.ADDRESSES)).values())
                        .filter(touch -> (touch.relations() & wanted) != 0)
                : new Merge(snapshot, List.of(IN_ORDER.lane())).map(hit -> new History.Touch(hit.key(), 0));
        return new Listing<TxRow, TransactionItem>(
                touches.then(entries -> TxRow.load(snapshot, entries, DSL.noCondition())),
                query.has(RELATIONS),
                Map.of("fee", row -> Listing.sortValue(row.fee()), "ttl", row -> Listing.sortValue(row.ttl())),
                FirstSeen.withEach(
                        snapshot,
                        (row, place) -> new TransactionItem(
                                row.hash().hex(),
                                place.block(),
                                row.index(),
                                row.valid(),
                                Objects.toString(row.fee(), null),
                                row.ttl(),
                                RelationName.namesOf(row.relations()))));
    }

    private static int relations(Query query) {
        return RelationName.bitsOf(query.has(RELATIONS) ? query.all(RELATIONS) : RelationName.ALL);
    }
}
