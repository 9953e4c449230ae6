package dev.kedge.store.ledger;

import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An epoch that the ledger has entered, listed at the block with which it did.
 *
 * @param ledger what the row is as of
 */
public record EpochRow(RowKey key, long epoch, EpochStart start, LedgerAt ledger) implements Row {
    public static RowSource<EpochRow> all(LedgerAt ledger) {
        return ledger.list(Book.EPOCHS).map(entry -> of(ledger, entry));
    }

    /** Empty for an epoch of Byron, and for one that has not begun. */
    public static Optional<EpochRow> find(LedgerAt ledger, long epoch) {
        return ledger.listed(Book.EPOCHS, List.of(epoch)).stream().findFirst().map(entry -> of(ledger, entry));
    }

    private static EpochRow of(LedgerAt ledger, Keyed<Map.Entry<Long, EpochStart>> entry) {
        return new EpochRow(entry.key(), entry.value().getKey(), entry.value().getValue(), ledger);
    }
}
