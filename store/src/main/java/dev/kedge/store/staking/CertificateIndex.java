package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.CERTIFICATE;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** Certificates that took effect, by their type and by each credential in them. */
public final class CertificateIndex extends ChainIndex<IndexBatch> {

    public CertificateIndex() {
        super(IndexTable.bySlotOfPosition(CERTIFICATE));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(CERTIFICATE);
            for (ResolvedTx resolved : batch.transactions()) {
                List<Certificate> certificates =
                        resolved.tx().valid() ? resolved.tx().certificates() : List.of();
                for (int rank = 0; rank < certificates.size(); rank++) {
                    Certificate certificate = certificates.get(rank);
                    row(rows, -1L - certificate.type().number(), resolved, rank).nothing();
                    for (Credential credential : certificate.credentials()) {
                        registers(row(rows, batch.ids().find(credential), resolved, rank), certificate, credential);
                    }
                }
            }
            return List.of(rows);
        };
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(
                "Each certificate is listed once under its type", range -> """
                        SELECT position FROM %s certificate GROUP BY position, rank
                        HAVING count(*) FILTER (WHERE key_id = -1 - type) <> 1 OR count(DISTINCT key_id) <> count(*)""".formatted(range.rows("certificate"))));
    }

    private static CopyRows row(CopyRows rows, long key, ResolvedTx resolved, int rank) {
        Certificate certificate = resolved.tx().certificates().get(rank);
        return rows.row()
                .bigint(key)
                .bigint(resolved.position())
                .integer(rank)
                .integer(certificate.cbor().start())
                .integer(certificate.cbor().length())
                .smallint(certificate.type().number());
    }

    private static void registers(CopyRows row, Certificate certificate, Credential credential) {
        boolean registers = credential.equals(certificate.named(Relation.STAKE_REGISTRATION));
        if (registers || credential.equals(certificate.named(Relation.STAKE_DEREGISTRATION))) {
            row.bool(registers);
        } else {
            row.nothing();
        }
    }
}
