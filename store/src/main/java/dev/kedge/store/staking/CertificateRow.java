package dev.kedge.store.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/** A certificate that took effect. Its ordinal is its place in the transaction. */
public record CertificateRow(RowKey key, CertificateType type, OutputSlice slice) implements Row {
    private static final OrderedIndex CERTIFICATES =
            OrderedIndex.of("certificate", "rank", "type, cbor_start, cbor_length");
    private static final OrderedIndex BY_KEY = CERTIFICATES.by("key_id");
    private static final OrderedIndex OF_GOVERNANCE = CERTIFICATES.by("key_id + 0");

    public static RowSource<CertificateRow> ofTypes(Snapshot snapshot, List<CertificateType> types) {
        return of(
                snapshot,
                BY_KEY,
                types.stream().map(type -> -1L - type.number()).toList());
    }

    /** Lists the certificates that name one of these credentials, in any role. */
    public static RowSource<CertificateRow> naming(Snapshot snapshot, List<Credential> credentials) {
        return of(snapshot, BY_KEY, snapshot.ids(credentials).values());
    }

    /** The transactions with a certificate that names this credential. None of them is ever pruned. */
    public static RowSource<Touch> transactionsNaming(Snapshot snapshot, Credential credential) {
        return Touch.listedIn(
                snapshot,
                OrderedIndex.of("certificate", null, "")
                        .by("key_id")
                        .lanes(snapshot.ids(List.of(credential)).values()));
    }

    /** A DRep's registrations, updates and retirements. */
    public static RowSource<CertificateRow> ofDrep(Snapshot snapshot, Credential drep) {
        return of(
                snapshot,
                OF_GOVERNANCE.where("type >= 16"),
                snapshot.ids(List.of(drep)).values());
    }

    /** The authorizations that name this credential, as the cold one or as the hot one. */
    public static RowSource<CertificateRow> authorizations(Snapshot snapshot, Credential member) {
        return of(
                snapshot,
                OF_GOVERNANCE.where("type = 14"),
                snapshot.ids(List.of(member)).values());
    }

    /** The rows' certificates in the same order, each read when it is reached. */
    public static Iterator<Certificate> certificates(Snapshot snapshot, List<CertificateRow> rows) {
        return OutputSlice.read(
                snapshot, rows.stream().map(CertificateRow::slice).toList(), (place, cbor) -> Certificate.decode(cbor));
    }

    public static List<CertificateRow> inScope(Snapshot snapshot, List<CertificateRow> rows) {
        Iterator<Certificate> certificates = certificates(snapshot, rows);
        List<CertificateRow> shown = new ArrayList<>();
        for (CertificateRow row : rows) {
            if (snapshot.scope().shows(certificates.next().credentials())) {
                shown.add(row);
            }
        }
        return shown;
    }

    private static RowSource<CertificateRow> of(Snapshot snapshot, OrderedIndex index, Collection<Long> keys) {
        return new Merge(snapshot, index.lanes(keys))
                .map(hit -> new CertificateRow(
                        hit.key(),
                        CertificateType.ofKind(hit.get(0, Integer.class)),
                        new OutputSlice(hit.key(), hit.get(1, Integer.class), hit.get(2, Integer.class))));
    }
}
