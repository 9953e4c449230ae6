package dev.kedge.store.read;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.view.ChainView;
import dev.kedge.store.packed.Leaves;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Table;
import org.jooq.impl.DSL;

/** The index as one request sees it. Every statement goes through it, so none can pass its {@link #coverage} or its time limit. */
public interface Snapshot extends ChainView, Statements {
    /** Reads without asking the coverage. It is for what every index has whole: blocks, epochs and its own state. */
    Statements uncovered();

    /** Reads the packed trees, and keeps what it has fetched of them. */
    Leaves leaves();

    Lookup.Memory memory();

    /**
     * Until its first round trip, a request may have a tip that is out of date, and will then be run again. It must call this before
     * it does anything with the tip that outlasts the run.
     */
    void confirm();

    Viewer viewer();

    default Scope scope() {
        return viewer().scope();
    }

    boolean hasAuthorizer();

    /** The authorizer's verdict on each item. The request may be started again if the index changes meanwhile. */
    List<Boolean> authorize(String list, List<?> items);

    /** Keys that the chain has never named are left out, and so are those that the scope conceals. */
    Map<Bytes, Long> ids(Collection<? extends Bytes> keys);

    /** Whether a filter may name the address. The chain has some with another network's marks, such as early pools' reward accounts. */
    boolean accepts(Address address);

    /** The values go as one array, so that the statement is the same for any number of them. */
    static Condition among(Field<Long> column, Collection<Long> values) {
        return column.eq(DSL.any(DSL.val(values.toArray(Long[]::new))));
    }

    /** The rows with one of these values. It is a join because a hash index cannot search for an array. */
    static Table<?> matching(Table<?> table, Field<byte[]> column, Collection<? extends Bytes> values) {
        byte[][] wanted = values.stream().map(Bytes::bytes).toArray(byte[][]::new);
        return DSL.unnest(DSL.val(wanted))
                .as("wanted", "value")
                .join(table)
                .on(column.eq(DSL.field(DSL.name("wanted", "value"), byte[].class)));
    }
}
