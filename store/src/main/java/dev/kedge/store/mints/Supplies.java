package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT;

import java.math.BigInteger;
import java.util.Map;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Reads the running totals of the mint table. */
public final class Supplies {
    private Supplies() {}

    /** The supply of each asset after the given position, by asset id. An asset not minted by then is left out. */
    public static Map<Long, BigInteger> asOf(DSLContext sql, Long[] assetIds, long position) {
        Field<Long> id = DSL.field(DSL.name("wanted", "id"), Long.class);
        var last = DSL.lateral(DSL.select(MINT.SUPPLY)
                .from(MINT)
                .where(MINT.ASSET_ID.eq(id), MINT.POSITION.le(position))
                .orderBy(MINT.POSITION.desc())
                .limit(DSL.inline(1))
                .asTable(MINT));
        return sql.select(id, MINT.SUPPLY)
                .from(DSL.unnest(DSL.val(assetIds)).as("wanted", "id"), last)
                .fetchMap(id, row -> row.value2().toBigIntegerExact());
    }
}
