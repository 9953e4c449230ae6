package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.CERTIFICATE;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;

/** Certificates that took effect, by their type and by each credential in them. */
public final class CertificateIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.CERTIFICATES;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(CERTIFICATE);
            for (PlacedTx placed : batch.transactions()) {
                List<Certificate> certificates =
                        placed.tx().valid() ? placed.tx().certificates() : List.of();
                for (int rank = 0; rank < certificates.size(); rank++) {
                    Certificate certificate = certificates.get(rank);
                    row(rows, -1L - certificate.type().number(), placed, rank).nothing();
                    for (Credential credential : certificate.credentials()) {
                        registers(row(rows, batch.ids().find(credential), placed, rank), certificate, credential);
                    }
                }
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "certificate"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.hasItsTransaction("certificate"),
                new Invariant("Each certificate is listed once under its type", range ->
                        """
                        SELECT position FROM %s certificate GROUP BY position, rank
                        HAVING count(*) FILTER (WHERE key_id = -1 - type) <> 1 OR count(DISTINCT key_id) <> count(*)""".formatted(range.rows("certificate"))));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.only(placed -> !placed.tx().certificates().isEmpty()).withIds().write(this);
    }

    private static CopyRows row(CopyRows rows, long key, PlacedTx placed, int rank) {
        Certificate certificate = placed.tx().certificates().get(rank);
        return rows.row()
                .bigint(key)
                .bigint(placed.position())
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
