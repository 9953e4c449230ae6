package dev.kedge.api.v1;

import dev.kedge.api.items.DrepItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.LedgerAt;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** DReps in the order of their first registrations. The predefined options have no place in that order, so they are not listed. */
final class DrepList extends LedgerList<DrepItem> {
    private static final Param<Credential> DREPS = new Param<>(
            "drep", "Only this one: " + DrepIds.FORMS + ".", DrepIds.SCHEMA, true, (text, chain) -> named(text));

    private static final Param<String> STATUSES =
            Filters.choices("status", "Only those with this status.", DrepRow.Status.values());

    DrepList() {
        super(
                "dreps",
                "DReps, with their status and voting power",
                DrepItem.class,
                List.of(DREPS, STATUSES),
                List.of("firstSeen", "votingPower"));
    }

    @Override
    public boolean isState(Query query) {
        return true;
    }

    @Override
    FilteredList<?, DrepItem> open(Query query, LedgerAt ledger) {
        Set<DrepRow.Status> statuses = Filters.chosen(query, STATUSES, DrepRow.Status.values());
        Predicate<DrepRow> wanted = row -> statuses.contains(row.status());
        RowSource<DrepRow> source = query.has(DREPS) ? DrepRow.of(ledger, query.all(DREPS)) : DrepRow.all(ledger);
        return new FilteredList<DrepRow, DrepItem>(
                        source.filter(wanted),
                        query.has(STATUSES),
                        ListVisibility.DREPS.in(ledger.snapshot()),
                        Map.of("votingPower", row -> FilteredList.sortValue(BigInteger.valueOf(row.votingPower()))),
                        rows -> DrepItem.of(ledger.snapshot(), rows))
                .withSortIndexes(field ->
                        query.has(DREPS) ? Optional.empty() : Optional.of(DrepRow.byVotingPower(ledger, wanted)));
    }

    private static List<Credential> named(String text) {
        if (DrepIds.option(text).isPresent()) {
            throw new IllegalArgumentException(
                    "The predefined options are not listed. Ask for /v1/dreps/" + text.strip() + ".");
        }
        List<Credential> credentials = DrepIds.credentials(text);
        if (credentials.isEmpty()) {
            throw Param.mustBe(DrepIds.FORMS);
        }
        return credentials;
    }
}
