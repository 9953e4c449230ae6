package dev.kedge.api.items;

import dev.kedge.cardano.address.Credential;
import dev.kedge.store.keys.CredentialRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;

@Doc("A key hash or a script hash that the chain has named.")
public record CredentialItem(
        @Doc("Its CBOR in hex.") String credential,
        @Doc("key or script.") String type,
        String hash,
        TxLocation firstSeen) {
    public static List<CredentialItem> of(Snapshot snapshot, List<CredentialRow> rows) {
        return TxLocation.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new CredentialItem(
                        row.credential().toString(),
                        typeOf(row.credential()),
                        row.credential().hashHex(),
                        firstSeen));
    }

    public static String typeOf(Credential credential) {
        return credential.isScript() ? "script" : "key";
    }
}
