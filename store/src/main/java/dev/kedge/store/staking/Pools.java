package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.GENESIS_POOL;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;

/** What the ledger knows of a pool, from its certificates. */
public final class Pools {
    private static final String LAST_WORD = """
            SELECT retires, epoch FROM unnest(?::bytea[]) wanted(bytes) JOIN credential USING (bytes), LATERAL (
                SELECT retires, epoch FROM registration WHERE credential_id = id AND log = 0 AND (position, certificate) < (?, ?)
                ORDER BY position DESC, certificate DESC LIMIT 1) last""";

    private static final OrderedIndex CERTIFICATES = OrderedIndex.of("registration", "certificate", "retires")
            .by("credential_id")
            .where("log = 0");

    private Pools() {}

    /** A pool's registrations and retirements. Each value is whether the certificate retires it. */
    public static RowSource<Keyed<Boolean>> certificates(Snapshot snapshot, Credential pool) {
        return new Merge(
                        snapshot, CERTIFICATES.lanes(snapshot.ids(List.of(pool)).values()))
                .map(hit -> new Keyed<>(hit.key(), hit.get(0, Boolean.class)));
    }

    /** Whether it is registered just before the certificate with this key. */
    public static boolean isRegistered(Snapshot snapshot, Credential pool, RowKey certificate) {
        long epoch = snapshot.network().timeline().epochOf(certificate.slot());
        return snapshot.fetchFirst(
                        Sql.of(LAST_WORD, new byte[][] {pool.bytes()}, certificate.position(), certificate.ordinal()),
                        row -> DelegationState.isPoolRegistered(row.getBoolean(1), row.getLong(2), epoch))
                .orElseGet(() -> snapshot.sql().fetchExists(GENESIS_POOL, GENESIS_POOL.POOL.eq(pool.bytes())));
    }
}
