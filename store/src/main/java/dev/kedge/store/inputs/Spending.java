package dev.kedge.store.inputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;

/**
 * An output, and who spent it.
 *
 * @param spender a transaction's position
 */
public record Spending(RowKey output, long spender) {
    /** Reads what {@link #addSpender} wrote. */
    public static Spending of(RowKey output, FieldReader spender) {
        return new Spending(output, Position.of(output.slot() + spender.number(), spender.integer()));
    }

    /** The spender's slot is stored as the output's age, which is shorter. */
    public Fields addSpender(Fields entry) {
        return entry.number(slot() - output.slot()).number(Position.index(spender));
    }

    /** The slot in which it was spent. */
    public long slot() {
        return Position.slot(spender);
    }
}
