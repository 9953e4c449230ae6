package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that was sent through this index, and has not been forgotten.
 *
 * @param reason why it was dropped; null if it was not
 * @param credentials those of its outputs, of its inputs as far as they were known, and that it names itself
 */
public record SentTx(Hash hash, Instant arrived, @Nullable String reason, List<Credential> credentials) {
    static final String COLUMNS = "hash, arrived, reason, credentials";

    public static Optional<SentTx> find(Snapshot snapshot, Hash hash) {
        return snapshot.fetchFirst(
                Sql.of("SELECT " + COLUMNS + " FROM sent_tx WHERE hash = ?", (Object) hash.bytes()), SentTx::of);
    }

    static SentTx of(ResultSet row) throws SQLException {
        return new SentTx(
                new Hash(row.getBytes(1)),
                row.getObject(2, OffsetDateTime.class).toInstant().truncatedTo(ChronoUnit.MILLIS),
                row.getString(3),
                Stream.of((byte[][]) row.getArray(4).getArray())
                        .map(Credential::new)
                        .toList());
    }
}
