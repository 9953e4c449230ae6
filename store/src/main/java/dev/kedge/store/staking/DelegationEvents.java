package dev.kedge.store.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.ledger.staking.DelegationHistory.Event;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the certificates that can decide a staker's delegation at one point of the chain, and leaves the rest of its past unread.
 *
 * <p>Those are the staker's last change of target with the certificate before it, its last certificate, each retirement of the target
 * with the registration that may have cancelled it, and the first certificate that names the target again after each retirement.
 */
final class DelegationEvents {
    private static final String OWN =
            "SELECT position, rank, target, stance, NULL::boolean, 0 FROM delegation WHERE staker_id = %s AND log = %s AND %s";
    private static final String LAST_OF_OWN = """
            WITH given(staker_key, wanted_log, last_position, last_rank) AS (SELECT ?::bigint, ?::smallint, ?::bigint, ?::int)
            SELECT found.*, change.position, change.rank FROM given, LATERAL (
                %s AND (target_id = previous_id) IS NOT TRUE ORDER BY position DESC, rank DESC LIMIT 1) change, LATERAL (
                (%1$s ORDER BY position DESC, rank DESC LIMIT 1)
                UNION ALL (%s ORDER BY position DESC, rank DESC LIMIT 2)) found""".formatted(
                    OWN.formatted(
                            "staker_key",
                            "wanted_log",
                            "position <= last_position AND (position < last_position OR rank <= last_rank)"),
                    OWN.formatted(
                            "staker_key",
                            "wanted_log",
                            "position <= change.position AND (position < change.position OR rank <= change.rank)"));
    private static final String FIRST_OF_OWN = """
            SELECT found.* FROM unnest(?::bigint[], ?::int[]) moment(first_position, first_rank), LATERAL (
                %s ORDER BY position, rank LIMIT 1) found""".formatted(OWN.formatted(
            "?", "?", "position >= first_position AND (position > first_position OR rank >= first_rank)"));

    /** The last certificate of a target before one transaction, and its retirements from there on, each with what follows it. */
    private static final String RETIREMENTS = """
            WITH given(target, wanted_log, first, last) AS (SELECT ?::bytea, ?::smallint, ?::bigint, ?::bigint)
            SELECT found.position, 2 * found.certificate, target, 0, found.retires, found.epoch
            FROM given JOIN credential ON bytes = target, LATERAL (
                (SELECT position, certificate FROM registration WHERE credential_id = id AND log = wanted_log AND position < first
                 ORDER BY position DESC, certificate DESC LIMIT 1)
                UNION ALL
                (SELECT position, certificate FROM registration
                 WHERE credential_id = id AND log = wanted_log AND position BETWEEN first AND last AND retires OFFSET 0)) start, LATERAL (
                SELECT * FROM registration
                WHERE credential_id = id AND log = wanted_log AND position >= start.position
                  AND (position > start.position OR certificate >= start.certificate)
                ORDER BY position, certificate LIMIT 2) found""";

    /** All of a staker's certificates up to a position, and all those of its DReps, that of genesis included. */
    private static final String EVERY_DREP_EVENT = """
            WITH own AS (SELECT position, rank, target_id, target, stance FROM delegation WHERE staker_id = ? AND log = 1 AND position <= ?),
            targets AS (SELECT target_id, target FROM own WHERE target_id IS NOT NULL
                        UNION SELECT id, bytes FROM unnest(?::bytea[]) wanted(bytes) JOIN credential USING (bytes))
            SELECT position, rank, target, stance, NULL::boolean, 0 FROM own
            UNION ALL
            SELECT position, 2 * certificate, target, 0, retires, epoch
            FROM targets, LATERAL (SELECT * FROM registration WHERE credential_id = target_id AND log = 1 AND position + 0 <= ? OFFSET 0) found""";

    private final Snapshot snapshot;
    private final long stakerId;
    private final Delegation.Log log;
    private final RowKey last;
    private final NavigableMap<RowKey, Event> events = new TreeMap<>();

    /** From each of these on, the delegation may have ended, so the staker's next certificate may start it again. */
    private final List<RowKey> possibleEnds = new ArrayList<>();

    private DelegationEvents(Snapshot snapshot, Credential staker, Delegation.Log log, RowKey last) {
        this.snapshot = snapshot;
        this.log = log;
        this.last = last;
        stakerId = snapshot.ids(List.of(staker)).getOrDefault(staker, 0L);
    }

    /** The events in chain order, up to and including a key. The epoch of version 10 is 0 where the version does not matter. */
    static List<Event> upTo(
            Snapshot snapshot,
            Credential staker,
            Delegation.Log log,
            @Nullable Credential targetAtGenesis,
            long version10Epoch,
            RowKey last) {
        DelegationEvents found = new DelegationEvents(snapshot, staker, log, last);
        Event change = found.addLastOfOwn();
        Credential target = change == null ? targetAtGenesis : change.target();
        // A staker's first certificate may only repeat what genesis gave it.
        long since = change == null || (target != null && target.equals(targetAtGenesis)) ? 0 : change.position();
        if (target != null) {
            found.addRetirements(target, since);
        }
        if (version10Epoch > 0 && since < found.startOf(version10Epoch).position()) {
            found.addVersion9(targetAtGenesis, found.startOf(version10Epoch));
        }
        if (change != null) {
            found.addFirstOfOwnAfterEnds();
        }
        return List.copyOf(found.events.headMap(last, true).values());
    }

    /** The staker's last certificate, after a few of its earlier ones. */
    static List<Event> lastOfOwn(Snapshot snapshot, Credential staker, Delegation.Log log, RowKey last) {
        DelegationEvents found = new DelegationEvents(snapshot, staker, log, last);
        found.addLastOfOwn();
        return List.copyOf(found.events.values());
    }

    /** Returns the last change of target, or null if the staker has no certificate. */
    private @Nullable Event addLastOfOwn() {
        List<Map.Entry<Event, RowKey>> rows = snapshot.fetch(
                Sql.of(LAST_OF_OWN, stakerId, log.number(), last.position(), last.ordinal()),
                row -> Map.entry(read(row), new RowKey(row.getLong(7), row.getInt(8))));
        rows.forEach(row -> events.put(keyOf(row.getKey()), row.getKey()));
        return rows.isEmpty() ? null : events.get(rows.get(0).getValue());
    }

    private void addRetirements(Credential target, long firstPosition) {
        for (Event event : add(Sql.of(RETIREMENTS, target.bytes(), log.number(), firstPosition, last.position()))) {
            if (Boolean.TRUE.equals(event.retires())) {
                possibleEnds.add(Collections.max(List.of(keyOf(event), startOf(event.epoch()))));
            }
        }
    }

    /** Under protocol version 9 a DRep that the staker had left could end its delegation too, so that closed stretch is read whole unless the staker has chosen anew since. */
    private void addVersion9(@Nullable Credential targetAtGenesis, RowKey hardFork) {
        long lastPosition = Math.min(last.position(), hardFork.position() - 1);
        byte[][] atGenesis =
                Stream.ofNullable(targetAtGenesis).map(Credential::bytes).toArray(byte[][]::new);
        add(Sql.of(EVERY_DREP_EVENT, stakerId, lastPosition, atGenesis, lastPosition));
        possibleEnds.add(hardFork);
    }

    private void addFirstOfOwnAfterEnds() {
        if (!possibleEnds.isEmpty()) {
            add(Sql.of(
                    FIRST_OF_OWN,
                    possibleEnds.stream().mapToLong(RowKey::position).toArray(),
                    possibleEnds.stream().mapToInt(RowKey::ordinal).toArray(),
                    stakerId,
                    log.number()));
        }
    }

    /** An epoch that has not begun by the last key, however far off it is, counts as the next one. */
    private RowKey startOf(long epoch) {
        Timeline timeline = snapshot.network().timeline();
        return RowKey.firstOfSlot(timeline.firstSlotOf(Math.min(epoch, timeline.epochOf(last.slot()) + 1)));
    }

    private List<Event> add(Sql query) {
        List<Event> found = snapshot.fetch(query, DelegationEvents::read);
        found.forEach(event -> events.put(keyOf(event), event));
        return found;
    }

    private static RowKey keyOf(Event event) {
        return new RowKey(event.position(), event.ordinal());
    }

    private static Event read(ResultSet row) throws SQLException {
        byte[] target = row.getBytes(3);
        return new Event(
                row.getLong(1),
                row.getInt(2),
                target == null ? null : new Credential(target),
                Delegation.Stance.ofNumber(row.getShort(4)),
                row.getObject(5, Boolean.class),
                row.getLong(6));
    }
}
