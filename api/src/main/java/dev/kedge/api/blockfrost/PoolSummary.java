package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.ledger.model.PoolTerms;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.PoolFigure;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolRow;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Pools with their terms and their stake. */
final class PoolSummary {
    private static final int ROWS_AT_ONCE = 1_000;

    /** The members that both shapes have. */
    record Shared(
            String poolId,
            String hex,
            String activeStake,
            String liveStake,
            double liveSaturation,
            long blocksMinted,
            String declaredPledge,
            double marginCost,
            String fixedCost) {}

    record Extended(@JsonUnwrapped Shared shared, CertificateRoutes.@Nullable PoolFile metadata) {}

    /** @param calidusKey always null, since Kedge does not check the signatures that register one */
    record Whole(
            @JsonUnwrapped Shared shared,
            String vrfKey,
            long blocksEpoch,
            double liveSize,
            long liveDelegators,
            double activeSize,
            String livePledge,
            String rewardAccount,
            List<String> owners,
            List<String> registration,
            List<String> retirement,
            @Nullable Object calidusKey) {}

    private final Call call;
    private final LedgerAt ledger;
    private final NetworkSupply supply;
    private final long targetPoolCount;

    PoolSummary(Call call) {
        this.call = call;
        ledger = call.ledger();
        supply = NetworkSupply.of(ledger);
        targetPoolCount = ledger.parametersOf(ledger.epoch()).orElseThrow().targetPoolCount();
    }

    /** A share of nothing is 0. */
    static double share(long part, long whole) {
        return whole == 0 ? 0 : (double) part / whole;
    }

    List<Extended> extended(List<PoolRow> pools) {

        return pools.stream()
                .map(pool -> new Extended(
                        shared(pool),
                        Optional.ofNullable(PoolRoutes.terms(pool).metadata())
                                .map(CertificateRoutes.PoolFile::of)
                                .orElse(null)))
                .toList();
    }

    Whole of(PoolRow pool) {

        PoolTerms terms = pool.pool().latest();
        List<Credential> owners =
                terms.owners().stream().sorted(Credential.LEDGER_ORDER).toList();
        List<String> registrations = new ArrayList<>();
        List<String> retirements = new ArrayList<>();
        call.shown()
                .forEach(
                        PoolRoutes.certificates(call, pool),
                        call.upToUntil(),
                        ROWS_AT_ONCE,
                        rows -> TxLocation.withEach(call.snapshot(), rows, (row, at) -> Map.entry(at.tx(), row.value()))
                                .forEach(retires ->
                                        (retires.getValue() ? retirements : registrations).add(retires.getKey())));
        return new Whole(
                shared(pool),
                PoolRoutes.terms(pool).vrfKeyHash().hex(),
                pool.figure(PoolFigure.EPOCH_BLOCKS),
                share(pool.figure(PoolFigure.LIVE_STAKE), ledger.figures().get(Figure.LIVE_STAKE)),
                pool.figure(PoolFigure.DELEGATORS),
                share(pool.activeStake(), supply.activeStake()),
                livePledge(pool, owners).toString(),
                Spellings.stakeAddress(call.snapshot(), terms.rewardAccount()),
                owners.stream()
                        .map(owner -> Spellings.stakeAddress(call.snapshot(), owner))
                        .toList(),
                registrations,
                retirements,
                null);
    }

    private Shared shared(PoolRow pool) {
        long liveStake = pool.figure(PoolFigure.LIVE_STAKE);
        PoolParameters terms = PoolRoutes.terms(pool);
        return new Shared(
                PoolRoutes.id(call, pool.id()),
                pool.id().hashHex(),
                Long.toString(pool.activeStake()),
                Long.toString(liveStake),
                share(liveStake, supply.total()) * targetPoolCount,
                pool.figure(PoolFigure.BLOCKS),
                terms.pledge().toString(),
                CertificateRoutes.margin(terms),
                terms.cost().toString());
    }

    /** An owner counts only while it delegates to the pool. */
    private BigInteger livePledge(PoolRow pool, List<Credential> owners) {
        List<Credential> pledging = call.shown().among(owners).stream()
                .filter(owner -> pool.id()
                        .equals(Delegators.account(call.snapshot(), owner, call.until())
                                .pool()))
                .toList();
        return LiveStakes.of(call, pledging).values().stream().reduce(BigInteger.ZERO, BigInteger::add);
    }
}
