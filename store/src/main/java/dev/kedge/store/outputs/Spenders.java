package dev.kedge.store.outputs;

import static dev.kedge.store.jooq.Tables.SPENT_OUTPUT;

import dev.kedge.cardano.chain.Position;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Conditions on the transaction that spent an output, spelt as spent_output's B-tree on that has it. */
public final class Spenders {
    public static final String POSITION = "spent_position + 0";

    private Spenders() {}

    public static Condition laterThan(long slot) {
        return DSL.field(SPENT_OUTPUT.SPENT_POSITION.getUnqualifiedName(), Long.class)
                .plus(DSL.inline(0))
                .gt(Position.lastOf(slot));
    }
}
