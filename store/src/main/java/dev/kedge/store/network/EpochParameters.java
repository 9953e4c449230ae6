package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.EPOCH_PARAMETERS;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Optional;
import org.jooq.DSLContext;
import org.jooq.SortField;
import org.jooq.impl.DSL;

/** The protocol parameters that the writer has had from its node. */
public final class EpochParameters {
    private EpochParameters() {}

    public static Optional<ProtocolParameters> of(Snapshot snapshot, long epoch) {
        return newestUpTo(snapshot, epoch).filter(found -> found.epoch() == epoch);
    }

    /** Those of this epoch and of all later ones, in order. */
    public static List<ProtocolParameters> from(DSLContext sql, long epoch) {
        return sql.select(EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .from(EPOCH_PARAMETERS)
                .where(EPOCH_PARAMETERS.EPOCH.ge(epoch))
                .orderBy(EPOCH_PARAMETERS.EPOCH)
                .fetch(row -> ProtocolParameters.decode(row.value1(), Span.of(row.value2())));
    }

    public static Optional<ProtocolParameters> oldest(Snapshot snapshot) {
        return first(snapshot, Long.MAX_VALUE, EPOCH_PARAMETERS.EPOCH.asc());
    }

    public static Optional<ProtocolParameters> newest(Snapshot snapshot) {
        return newestUpTo(snapshot, Long.MAX_VALUE);
    }

    public static Optional<ProtocolParameters> newestUpTo(Snapshot snapshot, long epoch) {
        return first(snapshot, epoch, EPOCH_PARAMETERS.EPOCH.desc());
    }

    public static void store(DSLContext sql, ProtocolParameters parameters) {
        byte[] cbor = parameters.cbor().copy();
        sql.insertInto(EPOCH_PARAMETERS, EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .values(parameters.epoch(), cbor)
                .onConflict(EPOCH_PARAMETERS.EPOCH)
                .doUpdate()
                .set(EPOCH_PARAMETERS.CBOR, cbor)
                .execute();
    }

    private static Optional<ProtocolParameters> first(Snapshot snapshot, long lastEpoch, SortField<Long> order) {
        return snapshot.uncovered()
                .sql()
                .select(EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .from(EPOCH_PARAMETERS)
                .where(EPOCH_PARAMETERS.EPOCH.le(lastEpoch))
                .orderBy(order)
                .limit(DSL.inline(1))
                .fetchOptional(row -> ProtocolParameters.decode(row.value1(), Span.of(row.value2())));
    }
}
