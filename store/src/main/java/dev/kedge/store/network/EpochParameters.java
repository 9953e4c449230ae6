package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.EPOCH_PARAMETERS;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.ledger.ProtocolParameters;
import dev.kedge.store.read.Snapshot;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** The protocol parameters that the writer has had from its node. */
public final class EpochParameters {
    private EpochParameters() {}

    public static Optional<ProtocolParameters> of(Snapshot snapshot, long epoch) {
        return last(snapshot, EPOCH_PARAMETERS.EPOCH.eq(epoch));
    }

    public static Optional<ProtocolParameters> newest(Snapshot snapshot) {
        return last(snapshot, DSL.noCondition());
    }

    private static Optional<ProtocolParameters> last(Snapshot snapshot, Condition condition) {
        return snapshot.uncovered()
                .sql()
                .select(EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .from(EPOCH_PARAMETERS)
                .where(condition, EPOCH_PARAMETERS.EPOCH.ne(GenesisVersion.EPOCH))
                .orderBy(EPOCH_PARAMETERS.EPOCH.desc())
                .limit(DSL.inline(1))
                .fetchOptional(row -> ProtocolParameters.decode(row.value1(), Span.of(row.value2())));
    }
}
