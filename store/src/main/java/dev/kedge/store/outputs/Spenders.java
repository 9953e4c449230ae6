package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/**
 * Conditions on the transaction that spent an output. Each is spelt for both of spent_output's indexes on it, since an
 * upgraded database has only the older one until the newer is built.
 */
public final class Spenders {
    /** Takes the spenders' positions, and then their slots. */
    public static final String AMONG =
            "spent_position + 0 = ANY(?::bigint[]) AND (spent_position >> 20) = ANY(?::bigint[])";

    private Spenders() {}

    public static Condition laterThan(long slot) {
        return DSL.condition(
                "spent_position + 0 > {0} AND (spent_position >> 20) > {1}",
                DSL.val(Position.lastOf(slot)), DSL.val(slot));
    }

    public static Condition between(long firstSlot, long lastSlot) {
        return DSL.condition(
                "spent_position + 0 BETWEEN {0} AND {1} AND (spent_position >> 20) BETWEEN {2} AND {3}",
                DSL.val(Position.firstOf(firstSlot)),
                DSL.val(Position.lastOf(lastSlot)),
                DSL.val(firstSlot),
                DSL.val(lastSlot));
    }
}
