package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.state.Book;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The committee, or after a motion of no confidence the one that it dissolved, as that stood in its last block.
 *
 * @param seatedBy null for the committee of Conway's genesis
 */
public record SeatedCommittee(
        @Nullable ActionId seatedBy, Ratio threshold, List<CommitteeMemberRow> members, boolean dissolved) {
    private static final String LAST_CHANGE =
            "SELECT slot FROM ledger_entry WHERE book = ? AND key = ? AND slot <= ? ORDER BY slot DESC LIMIT 1";

    /** Empty before Conway. */
    public static Optional<SeatedCommittee> last(LedgerAt now) {
        Optional<LedgerAt> seated = Optional.of(now);
        while (seated.isPresent() && seated.get().governance().government().committee() == null) {
            seated = beforeLastEnactment(seated.get());
        }
        return seated.map(then -> {
            Government government = then.governance().government();
            return new SeatedCommittee(
                    government.roots().get(Government.Purpose.COMMITTEE),
                    requireNonNull(government.committee()).threshold(),
                    CommitteeMemberRow.all(then),
                    !then.until().equals(now.until()));
        });
    }

    private static Optional<LedgerAt> beforeLastEnactment(LedgerAt ledger) {
        Snapshot snapshot = ledger.snapshot();
        Sql query = Sql.of(
                LAST_CHANGE,
                (short) Book.GOVERNMENT.number(),
                Book.GOVERNMENT.keys().encode(Book.ONLY),
                ledger.until().slot());
        return snapshot.fetchFirst(query, row -> row.getLong(1))
                .flatMap(slot -> snapshot.blocks().lastBySlot(slot - 1))
                .map(block -> LedgerAt.of(snapshot, block));
    }
}
