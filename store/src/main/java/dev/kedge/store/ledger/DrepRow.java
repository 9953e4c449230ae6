package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A DRep that is registered or once was, listed at its first registration.
 *
 * @param ledger what the row is as of
 */
public record DrepRow(RowKey key, Credential id, Drep drep, LedgerAt ledger) implements Row {

    /** An inactive DRep is still registered, but neither its votes nor its stake count. */
    public enum Status {
        ACTIVE,
        INACTIVE,
        RETIRED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static RowSource<DrepRow> all(LedgerAt ledger) {
        return ledger.list(Book.DREPS).map(entry -> of(ledger, entry));
    }

    public static SortedSource<DrepRow> byVotingPower(LedgerAt ledger, Predicate<DrepRow> wanted) {
        return StakeRanks.source(
                ledger,
                Book.DREPS,
                ids -> find(ledger, ids).stream().filter(wanted).toList(),
                DrepRow::votingPower);
    }

    /** A DRep that the scope conceals is left out, like an unknown one. */
    public static RowSource<DrepRow> of(LedgerAt ledger, List<Credential> ids) {
        return Keyed.byOwnKeys(ledger.listed(Book.DREPS, AccountFilter.unconcealed(ledger, ids)))
                .map(entry -> of(ledger, entry));
    }

    private static DrepRow of(LedgerAt ledger, Keyed<Map.Entry<Credential, Drep>> entry) {
        return new DrepRow(entry.key(), entry.value().getKey(), entry.value().getValue(), ledger);
    }

    /** In any order, without those that have never been registered. */
    public static List<DrepRow> find(LedgerAt ledger, Collection<Credential> ids) {
        return ledger.listed(Book.DREPS, ids).stream()
                .map(entry -> of(ledger, entry))
                .toList();
    }

    public Status status() {
        if (!drep.registered()) {
            return Status.RETIRED;
        }
        return ledger.epoch() <= expiresAfter() ? Status.ACTIVE : Status.INACTIVE;
    }

    /** The last epoch in which it is active. Each epoch with nothing to vote on adds one. */
    public long expiresAfter() {
        return drep.expiryWith(ledger.figures().get(Figure.DORMANT_EPOCHS), ledger.epoch());
    }

    /** Its stake at the start of the epoch, even if it is inactive. Once it has retired it has none. */
    public long votingPower() {
        return drep.registered() ? ledger.governance().votingPower(DrepChoice.of(id)) : 0;
    }
}
