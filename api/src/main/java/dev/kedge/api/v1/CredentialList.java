package dev.kedge.api.v1;

import dev.kedge.api.items.CredentialItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.CredentialRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;

/** Key and script hashes in the order of their first appearance, in any role. */
final class CredentialList extends ListDefinition<Snapshot, CredentialItem> {

    private static final Param<String> TYPES = Param.choice(
                    "type", "Only keys, or only scripts.", List.of("key", "script"))
            .repeated();
    private static final Param<Credential> PAIRED_WITH = Filters.credentials(
            "pairedWith",
            "Only those that share an address with this credential. `firstSeen` is then the first transaction to name such an address.");

    CredentialList() {
        super(
                "credentials",
                "Key and script hashes",
                CredentialItem.class,
                List.of(TYPES, PAIRED_WITH),
                List.of(),
                List.of("firstSeen"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireOneOf(List.of(query.all(PAIRED_WITH)));
    }

    @Override
    public FilteredList<?, CredentialItem> open(Query query, Snapshot snapshot, BlockRef until) {
        RowSource<CredentialRow> source = query.has(PAIRED_WITH)
                ? CredentialRow.pairedWith(snapshot, query.all(PAIRED_WITH))
                : CredentialRow.all(snapshot);
        List<String> types = query.all(TYPES);
        return new FilteredList<>(
                source.filter(row -> types.isEmpty() || types.contains(CredentialItem.typeOf(row.credential()))),
                query.has(TYPES) || query.has(PAIRED_WITH),
                ListVisibility.CREDENTIALS.in(snapshot),
                Map.of(),
                rows -> CredentialItem.of(snapshot, rows));
    }
}
