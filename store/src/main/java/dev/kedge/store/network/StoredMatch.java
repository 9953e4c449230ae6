package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.MATCHED_KEY;

import dev.kedge.cardano.chain.MatchedKeys;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** The keys whose transactions a matched index keeps. */
public final class StoredMatch {
    private StoredMatch() {}

    public static MatchedKeys read(DSLContext sql) {
        return MatchedKeys.ofStored(sql.select(MATCHED_KEY.KIND, MATCHED_KEY.BYTES)
                .from(MATCHED_KEY)
                .fetch(row -> new MatchedKeys.Stored(row.value1(), row.value2())));
    }

    public static void replace(DSLContext sql, MatchedKeys matched) {
        List<MatchedKeys.Stored> keys = matched.stored();
        sql.execute("DELETE FROM matched_key");
        sql.execute(
                "INSERT INTO matched_key SELECT * FROM unnest({0}, {1})",
                DSL.val(keys.stream().map(MatchedKeys.Stored::kind).toArray(Short[]::new)),
                DSL.val(keys.stream().map(MatchedKeys.Stored::bytes).toArray(byte[][]::new)));
    }
}
