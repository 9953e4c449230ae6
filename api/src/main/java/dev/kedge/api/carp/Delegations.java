package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.DelegationRow;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /delegation/address}, {@code /delegation/drep/address} and {@code /delegation/pool}. */
final class Delegations {
    static final String CAUSE =
            "The staker's certificate, or the retirement that ended its delegation. Null if no transaction brought this about.";

    record DelegationRequest(
            @Doc("A reward or base address.") String address, Until until) {}

    record Until(long absoluteSlot) {}

    record PoolAnswer(
            @Nullable String pool, @Doc(CAUSE) @Nullable String txId) {}

    record DrepAnswer(
            @Nullable String drep,
            @Doc(CAUSE) @Nullable String txId,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Doc("abstain or no_confidence, where drep is null for that reason.")
            @Nullable
            String stance) {}

    record PoolsRequest(
            @Doc("Pool ids in hex.") List<String> pools,
            Hash untilBlock,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,
            @Nullable Long limit)
            implements Window.Request {}

    record PoolChanges(String txId, String block, List<PoolChange> payload) {}

    record PoolChange(
            String credential,
            long slot,

            @Doc("Null for a departure from the pools asked for.") @Nullable
            String pool) {}

    private Delegations() {}

    static PoolAnswer pool(Snapshot snapshot, DelegationRequest request) {
        DelegationState.InForce now = inForce(snapshot, request, Delegation.Log.POOL);
        return new PoolAnswer(poolId(now.target()), cause(snapshot, now));
    }

    static DrepAnswer drep(Snapshot snapshot, DelegationRequest request) {
        DelegationState.InForce now = inForce(snapshot, request, Delegation.Log.DREP);
        return new DrepAnswer(
                Objects.toString(now.target(), null),
                cause(snapshot, now),
                now.stance() == Delegation.Stance.NONE
                        ? null
                        : now.stance().name().toLowerCase(Locale.ROOT));
    }

    static List<PoolChanges> ofPools(Snapshot snapshot, PoolsRequest request) {

        List<Credential> pools = request.pools().stream()
                .map(text -> Owner.parse(text)
                        .filter(owner -> owner.spelledAs() == null)
                        .flatMap(owner -> owner.credentials().stream()
                                .filter(pool -> !pool.isScript())
                                .findFirst())
                        .orElseThrow(() -> CarpError.data("pools", "must hold pool ids: 56 hex digits, or pool1…")))
                .toList();
        CarpError.Limit.POOLS.check(pools.size());

        return Window.render(
                snapshot,
                Window.page(snapshot, request, DelegationRow.ofPools(snapshot, pools)),
                (location, rows) -> new PoolChanges(
                        location.tx(),
                        location.block().hash(),
                        rows.stream()
                                .map(row -> new PoolChange(
                                        row.staker().toString(),
                                        row.key().slot(),
                                        row.target() != null && pools.contains(row.target())
                                                ? poolId(row.target())
                                                : null))
                                .toList()));
    }

    private static DelegationState.InForce inForce(Snapshot snapshot, DelegationRequest request, Delegation.Log log) {
        Owner owner = requireNonNull(CarpKeys.parse(
                        List.of(request.address()), given -> !stakers(given).isEmpty())
                .get(request.address()));
        snapshot.coverage().require(stakers(owner));
        long slot = Window.within(request.until().absoluteSlot());
        // A bare hash can be a key's or a script's.
        return stakers(owner).stream()
                .filter(staker -> ListVisibility.showsCredential(snapshot, staker))
                .map(staker -> Delegators.withCause(snapshot, staker, log, slot))
                .filter(found -> !found.equals(DelegationState.InForce.NEVER))
                .findFirst()
                .orElse(DelegationState.InForce.NEVER);
    }

    private static @Nullable String cause(Snapshot snapshot, DelegationState.InForce inForce) {
        Long position = inForce.cause();
        return position == null
                ? null
                : TxLocation.of(snapshot, new Touch(new RowKey(position, 0), 0)).tx();
    }

    private static List<Credential> stakers(Owner owner) {
        return owner.spelledAs() == null
                ? owner.credentials()
                : Stream.ofNullable(owner.spelledAs().stake()).toList();
    }

    private static @Nullable String poolId(@Nullable Credential pool) {
        return pool == null ? null : pool.hashHex();
    }
}
