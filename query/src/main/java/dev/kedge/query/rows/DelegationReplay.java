package dev.kedge.query.rows;

import static dev.kedge.schema.jooq.Tables.GENESIS_DELEGATION;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.ledger.DelegationState;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.query.snapshot.Sql;
import dev.kedge.schema.BackfillProgress;
import dev.kedge.schema.Position;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a staker's delegation from its certificates and those of its pools or DReps. The ledger ends many with no row to show for it. */
public final class DelegationReplay {
    /** Both kinds of certificate, in chain order. A delegation's rank is twice its certificate's place, plus its log. */
    private static final String EVENTS = """
            WITH own AS (SELECT position, rank, target_id, target, stance FROM delegation
                         WHERE staker_id = ? AND log = ? AND position <= ?),
            targets AS (SELECT target_id, target FROM own WHERE target_id IS NOT NULL
                        UNION SELECT id, bytes FROM unnest(?::bytea[]) wanted(bytes) JOIN credential USING (bytes))
            SELECT position, rank, target, stance, NULL::boolean AS retires, 0 AS epoch FROM own
            UNION ALL
            SELECT position, 2 * certificate, target, 0, retires, epoch
            FROM targets JOIN registration ON credential_id = target_id WHERE log = ? AND position <= ?
            ORDER BY 1, 2""";

    /** @param retires null for one of the staker's own */
    private record Event(
            RowKey key,
            @Nullable Credential target,
            Delegation.Stance stance,
            @Nullable Boolean retires,
            long epoch) {
        static Event of(ResultSet row) throws SQLException {
            byte[] target = row.getBytes(3);
            return new Event(
                    new RowKey(row.getLong(1), row.getInt(2)),
                    target == null ? null : new Credential(target),
                    Delegation.Stance.ofNumber(row.getShort(4)),
                    row.getObject(5, Boolean.class),
                    row.getLong(6));
        }
    }

    private final DelegationState state;
    private final long slot;
    private final Set<RowKey> changes = new HashSet<>();

    /** Up to this slot, or to the tip: what comes after that is not known. */
    public DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, long lastSlot) {
        // Half of the registrations could end a delegation that the other half keeps.
        this(snapshot, staker, log, lastSlot, snapshot.isFilling(BackfillProgress.DELEGATIONS));
    }

    private DelegationReplay(
            Snapshot snapshot, Credential staker, Delegation.Log log, long lastSlot, boolean ownAlone) {
        slot = Math.min(lastSlot, snapshot.tip().slot());
        DelegationState.InForce atGenesis = atGenesis(snapshot, staker, log);
        state = ownAlone
                ? DelegationState.byOwnCertificates(snapshot.network(), log, atGenesis)
                : new DelegationState(
                        snapshot.network().timeline(),
                        log == Delegation.Log.DREP ? Version10.firstEpoch(snapshot) : 0,
                        log,
                        atGenesis,
                        snapshot.origin().partial());
        Sql events = Sql.of(
                EVENTS,
                snapshot.ids(List.of(staker)).getOrDefault(staker, 0L),
                log.number(),
                Position.lastOf(slot),
                Stream.ofNullable(atGenesis.target()).map(Credential::bytes).toArray(byte[][]::new),
                log.number(),
                Position.lastOf(slot));
        snapshot.fetch(events, Event::of).stream()
                .filter(event -> !ownAlone || event.retires() == null)
                .forEach(event -> apply(event, log));
    }

    /** The pool that the staker last chose, unless it has deregistered since. That pool may have retired. */
    public static @Nullable Credential chosenPool(Snapshot snapshot, Credential staker, long lastSlot) {
        return new DelegationReplay(snapshot, staker, Delegation.Log.POOL, lastSlot, true)
                .inForce()
                .target();
    }

    public DelegationState.InForce inForce() {
        return state.at(slot);
    }

    /** Whether the staker's certificate at this key did more than name the target that was in force. */
    boolean changedAt(RowKey key) {
        return changes.contains(key);
    }

    private void apply(Event event, Delegation.Log log) {
        RowKey key = event.key();
        Boolean retires = event.retires();
        if (retires != null) {
            state.register(
                    key.slot(),
                    key.position(),
                    new Registration(key.ordinal() / 2, requireNonNull(event.target()), log, retires, event.epoch()));
        } else if (state.delegate(key.slot(), key.position(), event.target(), event.stance())) {
            changes.add(key);
        }
    }

    private static DelegationState.InForce atGenesis(Snapshot snapshot, Credential staker, Delegation.Log log) {
        return snapshot.sql()
                .select(GENESIS_DELEGATION.TARGET, GENESIS_DELEGATION.STANCE)
                .from(GENESIS_DELEGATION)
                .where(GENESIS_DELEGATION.STAKER.eq(staker.bytes()), GENESIS_DELEGATION.LOG.eq(log.number()))
                .fetchOptional(row -> new DelegationState.InForce(
                        row.value1() == null ? null : new Credential(row.value1()),
                        Delegation.Stance.ofNumber(row.value2()),
                        null))
                .orElse(DelegationState.InForce.NEVER);
    }
}
