package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.sql.Sql;

/** Finds outputs by the transaction that spent them. */
public final class Spenders {
    /** The spender's position, spelt as spent_output's B-tree on it has it. */
    public static final String POSITION = "spent_position + 0";

    private Spenders() {}

    static Sql laterThan(long slot) {
        return Sql.of(POSITION + " > ?", Position.lastOf(slot));
    }

    /** The table of the outputs that meet a condition on their spender. OFFSET 0 makes it start from that, whatever is asked outside. */
    static Sql outputs(Sql condition) {
        return Sql.of("(SELECT * FROM spent_output").then(" WHERE ", condition).then(" OFFSET 0) spent");
    }
}
