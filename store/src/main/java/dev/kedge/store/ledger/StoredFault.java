package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.HEADER_GAP;
import static dev.kedge.store.jooq.Tables.LEDGER_FAULT;

import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Why the ledger has stopped, and at which block.
 *
 * @param lack null unless it only wants something that the user can give
 */
public record StoredFault(long slot, String reason, LedgerFault.@Nullable Lack lack) {
    static StoredFault of(long slot, LedgerFault fault) {
        return new StoredFault(slot, String.valueOf(fault.getMessage()), fault.lack());
    }

    /** Empty while the ledger follows the chain, and on an index that has none. */
    public static Optional<StoredFault> read(DSLContext sql) {
        return sql.select(LEDGER_FAULT.SLOT, LEDGER_FAULT.REASON, LEDGER_FAULT.LACK)
                .from(LEDGER_FAULT)
                .fetchOptional(row -> new StoredFault(
                        row.value1(),
                        row.value2(),
                        row.value3() == null ? null : LedgerFault.Lack.valueOf(row.value3())));
    }

    /** Its reason alone, by a statement that can travel with others. */
    public static Supplier<Optional<String>> reasonLater(Pipeline database) {
        Supplier<List<String>> reason =
                database.later(Sql.of("SELECT reason FROM ledger_fault"), row -> row.getString(1));
        return () -> reason.get().stream().findFirst();
    }

    /** Whether the ledger stopped for want of headers, all of which have been imported since. */
    public static boolean hasTheHeadersThatItLacked(DSLContext sql) {
        return read(sql).filter(fault -> fault.lack == LedgerFault.Lack.HEADERS).isPresent()
                && !sql.fetchExists(HEADER_GAP);
    }

    /** Whether it failed a check, or met rules that it does not know. */
    public boolean isFailure() {
        return lack == null;
    }

    /** Returns false, and stores nothing, if the ledger has stopped already. */
    boolean storeIfFirst(DSLContext sql) {
        return !sql.fetchExists(LEDGER_FAULT)
                && sql.insertInto(LEDGER_FAULT, LEDGER_FAULT.SLOT, LEDGER_FAULT.REASON, LEDGER_FAULT.LACK)
                                .values(slot, reason, lack == null ? null : lack.name())
                                .execute()
                        > 0;
    }
}
