package dev.kedge.api.v1;

import dev.kedge.api.items.CertificateView;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.CertificateRow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Certificates that took effect. */
final class CertificateList extends ListDefinition<Snapshot, CertificateView> {
    private static final Param<Credential> CREDENTIALS = Filters.credentials(
            "credential", "Only those that name this staker, pool, DRep or committee member, in any role.");
    private static final Param<String> TYPES = Param.choice(
                    "type",
                    "Only those of this type.",
                    Arrays.stream(CertificateType.values())
                            .filter(type -> type != CertificateType.UNKNOWN)
                            .map(CertificateType::toString)
                            .toList())
            .repeated();

    CertificateList() {
        super(
                "certificates",
                "Certificates: registrations, delegations and retirements",
                CertificateView.class,
                List.of(CREDENTIALS, TYPES),
                List.of(),
                List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireOneOf(List.of(query.all(CREDENTIALS)));
    }

    @Override
    public FilteredList<?, CertificateView> open(Query query, Snapshot snapshot, BlockRef until) {
        List<CertificateType> types = Arrays.stream(CertificateType.values())
                .filter(type -> !query.has(TYPES) || query.all(TYPES).contains(type.toString()))
                .toList();
        RowSource<CertificateRow> source = query.has(CREDENTIALS)
                ? CertificateRow.naming(snapshot, query.all(CREDENTIALS)).filter(row -> types.contains(row.type()))
                : CertificateRow.ofTypes(snapshot, types);
        return new FilteredList<>(
                source,
                query.has(CREDENTIALS) && query.has(TYPES),
                ListVisibility.CERTIFICATES.in(snapshot),
                Map.of(),
                rows -> CertificateView.of(snapshot, rows));
    }
}
