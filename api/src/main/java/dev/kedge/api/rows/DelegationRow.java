package dev.kedge.api.rows;

import static dev.kedge.schema.jooq.Tables.DELEGATION;

import dev.kedge.api.lanes.Index;
import dev.kedge.api.lanes.Lane;
import dev.kedge.api.lanes.Merge;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Delegation;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** One entry of a stake credential's pool log or DRep log. */
public record DelegationRow(
        RowKey key, Credential staker, @Nullable Credential target, Delegation.Stance stance) implements Row {
    private static final Index IN_ORDER = Index.of(
            DELEGATION, DELEGATION.POSITION, DELEGATION.RANK, DELEGATION.STAKER, DELEGATION.TARGET, DELEGATION.STANCE);
    private static final Index BY_STAKER = IN_ORDER.by(DELEGATION.STAKER_ID).by(DELEGATION.LOG);
    private static final Index OF_POOLS = IN_ORDER.where(DELEGATION.LOG.eq(DSL.inline(Delegation.Log.POOL.number())));

    public static Source<DelegationRow> of(Snapshot snapshot, Collection<Bytes> stakers, Delegation.Log log) {
        return source(
                snapshot,
                snapshot.ids(stakers).values().stream()
                        .map(id -> BY_STAKER.lane(id, log.number(), Range.ALL))
                        .toList());
    }

    /** Those who join these pools, and those who leave them. */
    public static Source<DelegationRow> ofPools(Snapshot snapshot, List<Credential> pools) {
        Collection<Long> ids = snapshot.ids(pools).values();
        return source(
                snapshot,
                Stream.of(DELEGATION.TARGET_ID, DELEGATION.PREVIOUS_ID)
                        .flatMap(key -> OF_POOLS.by(key).lanes(ids).stream())
                        .toList());
    }

    private static Source<DelegationRow> source(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes)
                .map(hit -> new DelegationRow(
                        hit.key(),
                        new Credential(hit.get(0, byte[].class)),
                        Optional.ofNullable(hit.get(1, byte[].class))
                                .map(Credential::new)
                                .orElse(null),
                        Delegation.Stance.ofNumber(hit.get(2, Integer.class).shortValue())));
    }
}
