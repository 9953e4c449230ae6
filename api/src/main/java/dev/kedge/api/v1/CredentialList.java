package dev.kedge.api.v1;

import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.Source;
import dev.kedge.api.paging.Visibility;
import dev.kedge.api.rows.CredentialRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.address.Credential;
import dev.kedge.schema.BlockRef;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Key and script hashes in the order of their first appearance, in any role. */
public final class CredentialList extends ListDefinition<CredentialList.CredentialItem> {
    public static final Visibility<CredentialRow> VISIBILITY =
            Visibility.byCredentials("credentials", row -> List.of(row.credential()), CredentialList::items);

    private static final Param<String> TYPES = Param.choice(
                    "type", "Only keys, or only scripts.", List.of("key", "script"))
            .repeated();
    private static final Param<Credential> PAIRED_WITH = Filters.credentials(
            "pairedWith",
            "Only those that share an address with this credential. `firstSeen` is then the first transaction to name such an address.");

    @Doc("A key hash or a script hash that the chain has named.")
    public record CredentialItem(
            @Doc("Its CBOR in hex.") String credential,
            @Doc("key or script.") String type,
            String hash,
            FirstSeen firstSeen) {}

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
    public Listing<?, CredentialItem> open(Query query, Snapshot snapshot, BlockRef until) {
        Source<CredentialRow> source = query.has(PAIRED_WITH)
                ? CredentialRow.pairedWith(snapshot, query.all(PAIRED_WITH))
                : CredentialRow.all(snapshot);
        List<String> types = query.all(TYPES);
        return new Listing<>(
                source.filter(row -> types.isEmpty() || types.contains(type(row))),
                query.has(TYPES) || query.has(PAIRED_WITH),
                VISIBILITY,
                Map.of(),
                rows -> items(snapshot, rows));
    }

    private static List<CredentialItem> items(Snapshot snapshot, List<CredentialRow> rows) {
        return FirstSeen.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new CredentialItem(
                        row.credential().toString(),
                        type(row),
                        HexFormat.of().formatHex(row.credential().hash()),
                        firstSeen));
    }

    private static String type(CredentialRow row) {
        return row.credential().isScript() ? "script" : "key";
    }
}
