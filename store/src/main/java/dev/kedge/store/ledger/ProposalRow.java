package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TransactionScope;
import dev.kedge.store.transactions.TxRow;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A proposal that took effect, and what has become of it.
 *
 * @param ledger what the row is as of
 */
public record ProposalRow(RowKey key, ActionId id, TrackedProposal tracked, LedgerAt ledger) implements Row {

    public static RowSource<ProposalRow> all(LedgerAt ledger) {
        return ledger.list(Book.PROPOSALS).map(entry -> of(ledger, entry));
    }

    public static RowSource<ProposalRow> of(LedgerAt ledger, List<ActionId> ids) {
        return Keyed.byOwnKeys(ledger.listed(Book.PROPOSALS, ids)).map(entry -> of(ledger, entry));
    }

    private static ProposalRow of(LedgerAt ledger, Keyed<Map.Entry<ActionId, TrackedProposal>> entry) {
        return new ProposalRow(
                entry.key(), entry.value().getKey(), entry.value().getValue(), ledger);
    }

    /** In any order, without those that the chain does not have. */
    public static List<ProposalRow> find(LedgerAt ledger, Collection<ActionId> ids) {
        return ledger.listed(Book.PROPOSALS, ids).stream()
                .map(entry -> of(ledger, entry))
                .toList();
    }

    /** A scope shows a proposal if it shows the transaction. */
    public static List<ProposalRow> inScope(Snapshot snapshot, List<ProposalRow> rows) {
        List<TxRow> transactions = TxRow.at(
                snapshot,
                rows.stream().map(row -> row.key.position()).distinct().toList());
        Set<Hash> shown = TransactionScope.inScope(snapshot, transactions).stream()
                .map(TxRow::hash)
                .collect(Collectors.toSet());
        return rows.stream().filter(row -> shown.contains(row.id.tx())).toList();
    }

    /** While it is open this is the count as of the block. After that it is the one that decided it. */
    public Tally tally() {
        return tracked.status() == TrackedProposal.Status.OPEN
                ? ledger.get(Book.TALLIES, id).orElseThrow()
                : requireNonNull(tracked.tally());
    }
}
