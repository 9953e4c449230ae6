package dev.kedge.store.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** When a DRep last registered, and when it last had a certificate or a vote. Genesis can register one with neither. */
public record DrepActivity(
        @Nullable Long registeredAtSlot, @Nullable Long lastActiveAtSlot) {
    public static final DrepActivity NONE = new DrepActivity(null, null);

    private static final String LAST = """
            SELECT n, slot_of(registered), slot_of(greatest(certified, voted))
            FROM unnest(?::bigint[], ?::int[]) WITH ORDINALITY wanted(id, kind, n), (SELECT ?::bigint) bound(last), LATERAL (SELECT
                (SELECT position FROM registration WHERE credential_id = id AND log = 1 AND NOT retires AND position <= last
                 ORDER BY position DESC, certificate DESC LIMIT 1),
                (SELECT position FROM certificate WHERE key_id + 0 = id AND type >= 16 AND position <= last
                 ORDER BY position DESC, rank DESC LIMIT 1),
                (SELECT position FROM vote WHERE voter_id = id AND voter_kind = kind AND position + 0 <= last
                 ORDER BY position + 0 DESC, rank DESC LIMIT 1)) found(registered, certified, voted)""";

    /** As of a slot. It leaves out the DReps that no transaction has named. */
    public static Map<Credential, DrepActivity> of(Snapshot snapshot, List<Credential> dreps, long slot) {
        Map<Bytes, Long> ids = snapshot.ids(dreps);
        List<Credential> named = dreps.stream().filter(ids::containsKey).toList();
        return Sql.of(
                        LAST,
                        Sql.array(named, drep -> requireNonNull(ids.get(drep))),
                        Sql.ints(named, drep -> Electorate.asDrep(drep).kind()),
                        Position.lastOf(slot))
                .lookUp(
                        snapshot.connection(),
                        named,
                        row -> new DrepActivity(row.getObject(2, Long.class), row.getObject(3, Long.class)));
    }
}
