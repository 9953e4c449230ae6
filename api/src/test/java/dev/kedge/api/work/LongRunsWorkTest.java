package dev.kedge.api.work;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.holdings.HoldingOrders;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Bounds work as {@link WorkTest} does, on a chain where long runs of other things lie between a list's rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(TestDatabase.QUIET_SERVER)
class LongRunsWorkTest {
    private static final int CROWD = 120;
    private static final int ROUNDS = 30;
    private static final int ROUNDS_TO_AN_EPOCH = 2;
    private static final AssetId HOARDED = asset(1, "H");

    /** Has a crowd of assets and addresses. Every round pays it {@link #HOARDED} twice, and names an address without paying it. */
    private static final int HOARDER = 1;

    private final MeteredIndex small = index(ROUNDS);
    private final MeteredIndex large = index(10 * ROUNDS);

    @AfterAll
    void close() throws Exception {
        try (small) {
            large.close();
        }
    }

    @Test
    void noPagePassesARunWithOrWithoutStatistics() {
        SoftAssertions softly = new SoftAssertions();
        for (int pass = 0; pass < 2; pass++) {
            cases().forEach(request -> {
                MeteredIndex.Measured before = small.measure(request);
                MeteredIndex.Measured after = large.measure(request);
                String what = request.name() + ": " + before + " and then " + after;
                softly.assertThat(List.of(before.status(), after.status()))
                        .as(what)
                        .containsOnly(200);
                softly.assertThat(after.items())
                        .as(what)
                        .isEqualTo(before.items())
                        .isPositive();
                softly.assertThat(after.work().grewFrom(before.work()))
                        .as("whether the work grew, " + what)
                        .isFalse();
            });
            for (Direction order : Direction.values()) {
                Function<Snapshot, ?> pages = snapshot -> pagesBelowTheTip(snapshot, order);
                Work before = small.measure(pages);
                Work after = large.measure(pages);
                softly.assertThat(after.grewFrom(before))
                        .as("whether the work below the tip grew: %s and then %s", before, after)
                        .isFalse();
            }
            small.gatherStatistics();
            large.gatherStatistics();
        }
        softly.assertAll();
    }

    private static Stream<Case> cases() {
        String account = "/api/v0/accounts/" + reward(HOARDER);
        return Stream.of(
                        account + "/addresses",
                        account + "/addresses/assets",
                        "/api/v0/assets/" + HOARDED.hex() + "/addresses")
                .flatMap(list -> Stream.of("asc", "desc").map(order -> Case.get(list + "?count=5&order=" + order)));
    }

    private static Object pagesBelowTheTip(Snapshot snapshot, Direction order) {
        BlockRef until = snapshot.ancestor(snapshot.tip(), 5);
        AssetRow hoarded =
                AssetRow.find(snapshot, List.of(HOARDED.fingerprint())).get(0);
        Owners account = new Owners(Set.of(key(HOARDER)), Owners.Part.STAKE);
        Range range = Range.upToSlot(until.slot());
        assertThat(ExhaustiveScan.rows(
                        HoldingOrders.holdersOf(snapshot, until, hoarded).orElseThrow(), range, order, Case.PAGE))
                .hasSize(Case.PAGE);
        assertThat(ExhaustiveScan.rows(
                        HoldingOrders.assetsOf(snapshot, until, account).orElseThrow(), range, order, Case.PAGE))
                .hasSize(Case.PAGE);
        return until;
    }

    /** The crowd comes in the middle, so a run lies before it from either end. */
    private static MeteredIndex index(int rounds) {
        List<ForgedBlock> blocks = new ArrayList<>();
        OutputRef previous = null;
        for (int round = 0; round < rounds; round++) {
            long slot = round * 1_000L / ROUNDS_TO_AN_EPOCH;
            TxBuilder tx = new TxBuilder()
                    .ttl(BigInteger.valueOf(slot))
                    .pay(base(100, HOARDER), 1, Map.of(HOARDED, ONE))
                    .pay(base(HOARDER, HOARDER), 1, Map.of(HOARDED, ONE))
                    .collateralReturn(base(10_000 + round, HOARDER), 1);
            if (round > 0 && round % 2 == 0) {
                tx.spend(previous);
            }

            for (int member = 0; round == rounds / 2 && member < CROWD; member++) {
                tx.pay(base(200 + member, HOARDER), 1, Map.of(asset(2, "N" + member), ONE))
                        .pay(enterprise(200 + member), 1, Map.of(HOARDED, ONE));
            }
            ForgedTx built = tx.build();
            previous = built.output(0);
            blocks.add(
                    BlockForge.forge(round == 0 ? null : blocks.get(round - 1).header(), slot, List.of(built), 0, 9));
        }
        return new MeteredIndex(new Genesis(TestChain.NETWORK, List.of()), blocks, List.of());
    }
}
