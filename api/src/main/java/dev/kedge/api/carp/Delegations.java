package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.http.Doc;
import dev.kedge.api.paging.Direction;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Unbudgeted;
import dev.kedge.api.rows.DelegationRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.tx.Delegation;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /delegation/address}, {@code /delegation/drep/address} and {@code /delegation/pool}. */
final class Delegations {
    record DelegationRequest(
            @Doc("A reward or base address.") String address, Until until) {}

    record Until(long absoluteSlot) {}

    record PoolAnswer(@Nullable String pool, @Nullable String txId) {}

    record DrepAnswer(
            @Nullable String drep,
            @Nullable String txId,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Doc("abstain or no_confidence, where drep is null for that reason.")
            @Nullable
            String stance) {}

    record PoolsRequest(
            @Doc("Pool ids in hex.") List<String> pools,
            Hash untilBlock,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,
            @Nullable Long limit) {}

    record PoolChanges(String txId, String block, List<PoolChange> payload) {}

    record PoolChange(
            String credential,
            long slot,

            @Doc("Null for a departure from the pools asked for.") @Nullable
            String pool) {}

    private Delegations() {}

    static PoolAnswer pool(Snapshot snapshot, DelegationRequest request) {
        return last(snapshot, request, Delegation.Log.POOL, (tx, row) -> new PoolAnswer(poolId(row.target()), tx))
                .orElse(new PoolAnswer(null, null));
    }

    static DrepAnswer drep(Snapshot snapshot, DelegationRequest request) {
        return last(
                        snapshot,
                        request,
                        Delegation.Log.DREP,
                        (tx, row) -> new DrepAnswer(
                                Objects.toString(row.target(), null),
                                tx,
                                row.stance() == Delegation.Stance.NONE
                                        ? null
                                        : row.stance().name().toLowerCase(Locale.ROOT)))
                .orElse(new DrepAnswer(null, null, null));
    }

    static List<PoolChanges> ofPools(Snapshot snapshot, PoolsRequest request) {
        int limit = Window.transactions(request.limit());
        List<Credential> pools = request.pools().stream()
                .map(text -> Typed.hex(text, Credential.HASH_SIZE)
                        .map(Credential::key)
                        .orElseThrow(() -> CarpError.data("pools", "must hold pool ids of 56 hex digits")))
                .toList();
        CarpError.Limit.POOLS.check(pools.size());
        Range range = Window.of(snapshot, request.untilBlock(), request.after(), request.slotLimits());
        return Window.page(
                snapshot,
                Unbudgeted.transactions(
                        new Shown(snapshot).byKey(DelegationRow.ofPools(snapshot, pools), DelegationRow::staker),
                        range,
                        Direction.ASCENDING,
                        limit),
                (place, rows) -> new PoolChanges(
                        place.tx().hex(),
                        place.block().hash().hex(),
                        rows.stream()
                                .map(row -> new PoolChange(
                                        row.staker().toString(),
                                        row.key().slot(),
                                        row.target() != null && pools.contains(row.target())
                                                ? poolId(row.target())
                                                : null))
                                .toList()));
    }

    private static <T> Optional<T> last(
            Snapshot snapshot,
            DelegationRequest request,
            Delegation.Log log,
            BiFunction<String, DelegationRow, T> answer) {
        Owner owner = requireNonNull(CarpKeys.parse(
                        List.of(request.address()), given -> !stakers(given).isEmpty())
                .get(request.address()));
        Range range =
                Range.ofSlots(Point.GENESIS_SLOT, Window.within(request.until().absoluteSlot()));
        List<DelegationRow> last = Unbudgeted.rows(
                DelegationRow.of(snapshot, new Shown(snapshot).keys(stakers(owner)), log),
                range,
                Direction.DESCENDING,
                1);
        return Window.page(
                        snapshot,
                        last.stream().map(List::of).toList(),
                        (place, rows) -> answer.apply(place.tx().hex(), rows.get(0)))
                .stream()
                .findFirst();
    }

    private static List<Credential> stakers(Owner owner) {
        return owner.spelledAs() == null
                ? owner.credentials()
                : Stream.ofNullable(owner.spelledAs().stake()).toList();
    }

    private static @Nullable String poolId(@Nullable Credential pool) {
        return pool == null ? null : HexFormat.of().formatHex(pool.hash());
    }
}
