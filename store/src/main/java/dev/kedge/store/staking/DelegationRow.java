package dev.kedge.store.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stake credential's certificate that joins a pool, or leaves one. */
public record DelegationRow(
        RowKey key, Credential staker, @Nullable Credential target) implements Row {
    /** The last column is whether the certificate may only repeat the pool that the staker had. */
    private static final String PAYLOAD = """
            staker, target, coalesce(target_id = previous_id, previous_id IS NULL AND EXISTS (
                SELECT FROM genesis_delegation first WHERE first.staker = delegation.staker AND first.log = 0 AND first.target = delegation.target))""";

    private static final OrderedIndex OF_POOLS =
            OrderedIndex.of("delegation", "rank", PAYLOAD).where("log = 0");
    private static final OrderedIndex CHANGES = OF_POOLS.where("(target_id = previous_id) IS NOT TRUE");

    /** The first certificate of each staker that genesis gave to one of some pools. Its row names no pool before it. */
    private static final String FIRST_AFTER_GENESIS = """
            (SELECT first.* FROM genesis_delegation given JOIN credential ON bytes = given.staker,
                LATERAL (SELECT * FROM delegation WHERE staker_id = credential.id AND log = 0 ORDER BY position, rank LIMIT 1) first
             WHERE given.log = 0 AND given.target = ANY(?::bytea[]) OFFSET 0) delegation""";

    private static final String FIRST_RETIREMENTS = """
            SELECT id, position FROM unnest(?::bigint[]) id, LATERAL (
                SELECT position FROM registration WHERE credential_id = id AND log = 0 AND retires ORDER BY position, certificate LIMIT 1) first""";

    /** Lists the delegations that join these pools or leave them. Naming the pool that is in force is neither. */
    public static RowSource<DelegationRow> ofPools(Snapshot snapshot, List<Credential> pools) {
        // The certificate that leaves a pool does not name it.
        snapshot.coverage().requireEverything("Who joined and left a pool");
        Collection<Long> ids = snapshot.ids(pools).values();
        Object shown = Sql.bytes(
                pools.stream().filter(pool -> !snapshot.scope().conceals(pool)).toList());
        List<Lane> lanes = new ArrayList<>(CHANGES.by("target_id").lanes(ids));
        lanes.addAll(CHANGES.by("previous_id").lanes(ids));
        lanes.add(OrderedIndex.of(Sql.of(FIRST_AFTER_GENESIS, shown), "position", "rank", PAYLOAD)
                .lane());
        // Naming the same pool again joins it only after it has retired.
        OrderedIndex withRepeats = OF_POOLS.by("target_id");
        lanes.addAll(snapshot.fetch(
                Sql.of(FIRST_RETIREMENTS, Sql.array(ids)),
                row -> withRepeats.lane(row.getLong(1), 0, Range.ALL.notBefore(new RowKey(row.getLong(2), 0)))));
        return new Merge(snapshot, lanes)
                .filter(hit -> !hit.get(2, Boolean.class)
                        || DelegationReplay.changesPool(snapshot, of(hit).staker(), hit.key()))
                .map(DelegationRow::of);
    }

    private static DelegationRow of(Hit hit) {
        byte[] target = hit.get(1, byte[].class);
        return new DelegationRow(
                hit.key(), new Credential(hit.get(0, byte[].class)), target == null ? null : new Credential(target));
    }
}
