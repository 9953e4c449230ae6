package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.ProducedBlocks;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolEpochRow;
import dev.kedge.store.ledger.PoolRolls;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.staking.Pools;
import dev.kedge.store.transactions.Touch;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The routes under /pools. */
final class PoolRoutes {
    record Leaving(String poolId, long epoch) {}

    record Metadata(
            String poolId, String hex, @JsonUnwrapped CertificateRoutes.PoolFile file) {}

    record Delegator(String address, String liveStake) {}

    record Update(String txHash, int certIndex, String action) {}

    record InEpoch(
            long epoch,
            long blocks,
            String activeStake,
            double activeSize,
            int delegatorsCount,
            String rewards,
            String fees) {}

    private PoolRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list(
                        "/pools",
                        call -> roll(call, PoolRolls::registered)
                                .renderEach(row -> id(call, row.value().id()))),
                route.list(
                        "/pools/extended",
                        call -> roll(call, PoolRolls::registered)
                                .render(rows -> new PoolSummary(call)
                                        .extended(
                                                rows.stream().map(Keyed::value).toList()))),
                route.list(
                        "/pools/retired",
                        call -> roll(call, PoolRolls::retired).renderEach(row -> leaving(call, row.value()))),
                route.list(
                        "/pools/retiring",
                        call -> roll(call, PoolRolls::retiring).renderEach(row -> leaving(call, row.value()))),
                route.one("/pools/{}", call -> new PoolSummary(call).of(subject(call))),
                route.list("/pools/{}/history", PoolRoutes::history),
                route.one("/pools/{}/metadata", call -> metadata(call, subject(call))),
                route.one(
                        "/pools/{}/relays",
                        call -> terms(subject(call)).relays().stream()
                                .map(CertificateRoutes.PoolRelay::of)
                                .toList()),
                route.list("/pools/{}/delegators", PoolRoutes::delegators),
                route.list("/pools/{}/blocks", call -> blocks(call, subject(call), call.upToUntil())),
                route.list("/pools/{}/updates", PoolRoutes::updates));
    }

    static Listing.Page blocks(Call call, PoolRow pool, Range range) {
        RowSource<BlockRow> made = ProducedBlocks.by(call.snapshot(), List.of(pool.id()));
        return call.events(call.shown().naming(made, row -> List.of(row.block())))
                .within(range)
                .renderEach(row -> row.block().hash().hex());
    }

    /** A hidden pool is named only in its delegators' rows, where Blockfrost's shapes have no room for a null. */
    static String id(Call call, Credential pool) {
        return call.snapshot().scope().conceals(pool)
                ? "Hidden pool"
                : CredentialSpelling.spell(pool, CredentialSpelling.Role.POOL);
    }

    /** Blockfrost shows those of the last registration, also before they count. */
    static PoolParameters terms(PoolRow pool) {
        return pool.pool().latest().parameters();
    }

    /** Each row tells whether its certificate retires the pool, or else registers it. */
    static RowSource<Keyed<Boolean>> certificates(Call call, PoolRow pool) {
        return call.shown()
                .naming(
                        Pools.certificates(call.snapshot(), pool.id()),
                        row -> List.of(new Touch(new RowKey(row.key().position(), 0), 0)));
    }

    private static PoolRow subject(Call call) {
        return new Subjects(call).pool(call.argument());
    }

    private static Listing<Keyed<PoolRow>> roll(Call call, Function<LedgerAt, RowSource<Keyed<PoolRow>>> which) {
        return call.state(
                        call.shown().naming(which.apply(call.ledger()), row -> List.of(row.value())),
                        call.until()::slot)
                .within(Range.ALL);
    }

    private static Leaving leaving(Call call, PoolRow pool) {
        return new Leaving(
                id(call, pool.id()), requireNonNull(pool.pool().retirement()).epoch());
    }

    private static Object metadata(Call call, PoolRow pool) {
        Anchor file = terms(pool).metadata();
        return file == null
                ? Map.of()
                : new Metadata(id(call, pool.id()), pool.id().hashHex(), CertificateRoutes.PoolFile.of(file));
    }

    private static Listing.Page history(Call call) {
        PoolRow pool = subject(call);
        RowSource<PoolEpochRow> epochs =
                call.shown().naming(PoolEpochRow.of(call.ledger(), pool.pool()), row -> List.of(pool));
        return call.state(epochs, call::slotOfLastBoundary)
                .renderEach(row -> new InEpoch(
                        row.epoch(),
                        row.blocks(),
                        Long.toString(row.stake().stake()),
                        PoolSummary.share(row.stake().stake(), row.allStake()),
                        row.stake().delegators(),
                        Long.toString(row.rewards()),
                        fees(row.stake(), BigInteger.valueOf(row.rewards())).toString()));
    }

    /** The cost, and the margin of the rest. */
    private static BigInteger fees(PoolStake terms, BigInteger rewards) {
        BigInteger cost = terms.cost().min(rewards);
        return rewards.subtract(cost)
                .multiply(terms.margin().numerator())
                .divide(terms.margin().denominator())
                .add(cost);
    }

    private static Listing.Page delegators(Call call) {
        return LiveStakes.ofDelegators(
                call, Delegators.ofPool(call.ledger(), subject(call).pool()), Delegator::new);
    }

    private static Listing.Page updates(Call call) {
        return call.events(certificates(call, subject(call)))
                .renderAt((row, at) ->
                        new Update(at.tx(), row.key().ordinal(), row.value() ? "deregistered" : "registered"));
    }
}
