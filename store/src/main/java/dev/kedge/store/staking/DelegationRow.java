package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.DELEGATION;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Delegation;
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
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** A stake credential's certificate that joins a pool, or leaves one. */
public record DelegationRow(
        RowKey key, Credential staker, @Nullable Credential target) implements Row {
    private static final Condition OF_POOLS = DELEGATION.LOG.eq(DSL.inline(Delegation.Log.POOL.number()));

    private static final Condition IS_NO_REPEAT =
            DSL.condition("({0} = {1}) IS NOT TRUE", DELEGATION.TARGET_ID, DELEGATION.PREVIOUS_ID);
    private static final String FIRST_RETIREMENTS = """
            SELECT id, position FROM unnest(?::bigint[]) id, LATERAL (
                SELECT position FROM registration WHERE credential_id = id AND log = 0 AND retires ORDER BY position, certificate LIMIT 1) first""";

    /** Those who join these pools, and those who leave them. Naming the pool that is in force is neither. */
    public static RowSource<DelegationRow> ofPools(Snapshot snapshot, List<Credential> pools) {
        // The certificate that leaves a pool does not name it.
        snapshot.coverage().requireEverything("Who joined and left a pool");
        Collection<Long> ids = snapshot.ids(pools).values();
        List<Lane> lanes = new ArrayList<>(
                List.of(inOrder(firstAfterGenesis(snapshot, pools)).lane()));
        OrderedIndex all = inOrder(DELEGATION).where(OF_POOLS);
        lanes.addAll(all.where(IS_NO_REPEAT).by(DELEGATION.TARGET_ID).lanes(ids));
        lanes.addAll(all.where(IS_NO_REPEAT).by(DELEGATION.PREVIOUS_ID).lanes(ids));
        // Naming the same pool again joins it only after it has retired.
        OrderedIndex withRepeats = all.by(DELEGATION.TARGET_ID);
        lanes.addAll(snapshot.fetch(
                Sql.of(FIRST_RETIREMENTS, Sql.array(ids)),
                row -> withRepeats.lane(row.getLong(1), 0, Range.ALL.notBefore(new RowKey(row.getLong(2), 0)))));
        return new Merge(snapshot, lanes)
                .filter(hit -> !hit.get(2, Boolean.class)
                        || DelegationReplay.changesPool(snapshot, of(hit).staker(), hit.key()))
                .map(DelegationRow::of);
    }

    private static OrderedIndex inOrder(Table<?> table) {
        Field<Boolean> mayRepeat = DSL.field(
                "coalesce({0} = {1}, {1} IS NULL AND EXISTS (SELECT FROM genesis_delegation first WHERE first.staker = {2} AND first.log = 0 AND first.target = {3}))",
                Boolean.class, DELEGATION.TARGET_ID, DELEGATION.PREVIOUS_ID, DELEGATION.STAKER, DELEGATION.TARGET);
        return OrderedIndex.of(
                table, DELEGATION.POSITION, DELEGATION.RANK, DELEGATION.STAKER, DELEGATION.TARGET, mayRepeat);
    }

    /** The first certificate of each staker that genesis gave to one of the pools. Its row names no pool before it. */
    private static Table<?> firstAfterGenesis(Snapshot snapshot, List<Credential> pools) {
        byte[][] shown = pools.stream()
                .filter(pool -> !snapshot.scope().conceals(pool))
                .map(Credential::bytes)
                .toArray(byte[][]::new);
        return DSL.table("""
                (SELECT first.* FROM genesis_delegation given JOIN credential ON bytes = given.staker,
                   LATERAL (SELECT * FROM delegation WHERE staker_id = credential.id AND log = 0 ORDER BY position, rank LIMIT 1) first
                 WHERE given.log = 0 AND given.target = ANY({0}) OFFSET 0)""", DSL.val(shown)).as(DELEGATION);
    }

    private static DelegationRow of(Hit hit) {
        byte[] target = hit.get(1, byte[].class);
        return new DelegationRow(
                hit.key(), new Credential(hit.get(0, byte[].class)), target == null ? null : new Credential(target));
    }
}
