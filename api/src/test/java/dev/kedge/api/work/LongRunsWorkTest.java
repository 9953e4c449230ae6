package dev.kedge.api.work;

import static dev.kedge.api.work.Certificates.drepRegisters;
import static dev.kedge.api.work.Certificates.poolRegisters;
import static dev.kedge.api.work.Certificates.poolRetires;
import static dev.kedge.api.work.Certificates.proposal;
import static dev.kedge.api.work.Certificates.toDrep;
import static dev.kedge.api.work.Certificates.toPool;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Bounds work as {@link WorkTest} does, on a private network at protocol version 9 where long runs of other things lie between a list's rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(TestDatabase.QUIET_SERVER)
class LongRunsWorkTest {
    private static final int CROWD = 120;
    private static final int ROUNDS = 30;
    private static final int ROUNDS_TO_AN_EPOCH = 2;
    private static final AssetId HOARDED = asset(1, "H");
    private static final Credential FICKLE_POOL = key(20);
    private static final Credential DREP = key(21);

    /** Has a crowd of assets and addresses. Every round pays it {@link #HOARDED} twice, and names an address without paying it. */
    private static final int HOARDER = 1;

    private static final int LOYAL_TO_A_POOL = 2;
    private static final int LOYAL_TO_A_DREP = 3;
    private static final int REPEATS_ITS_DREP = 4;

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
                        .isEqualTo(request.growsUntil() != null);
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
        Stream<Case> lists = Stream.of(
                        account + "/addresses",
                        account + "/addresses/assets",
                        "/api/v0/assets/" + HOARDED.hex() + "/addresses")
                .flatMap(list -> Stream.of("asc", "desc").map(order -> Case.get(list + "?count=5&order=" + order)));
        return Stream.concat(
                lists,
                Stream.of(
                        inAnEpochWithParameters(LOYAL_TO_A_DREP),
                        Case.get("/v1/accounts/" + reward(LOYAL_TO_A_DREP))
                                .growingUntil(
                                        "a ledger knows the version of an epoch for which no node gave parameters"),
                        inAnEpochWithParameters(REPEATS_ITS_DREP)
                                .growingUntil("a ledger keeps which DReps list a staker under version 9"),
                        inAnEpochWithParameters(LOYAL_TO_A_POOL)
                                .growingUntil("a ledger keeps which of a pool's retirements took effect")));
    }

    /** Only the last epoch has none. */
    private static Case inAnEpochWithParameters(int staker) {
        return Case.get("/v1/accounts/" + reward(staker) + "?confirmations=" + (ROUNDS_TO_AN_EPOCH + 1));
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
                    .collateralReturn(base(10_000 + round, HOARDER), 1)
                    .certificate(poolRegisters(FICKLE_POOL));
            if (round == 0) {
                tx.certificate(drepRegisters(DREP))
                        .certificate(toDrep(key(LOYAL_TO_A_DREP), DREP))
                        .certificate(toPool(key(LOYAL_TO_A_POOL), FICKLE_POOL));
            } else if (round % 2 == 0) {
                tx.spend(previous);
            }
            tx.certificate(poolRetires(FICKLE_POOL, round / ROUNDS_TO_AN_EPOCH + 2))
                    .certificate(toDrep(key(REPEATS_ITS_DREP), DREP))
                    .item(20, proposal(key(9), BusyChain.ORACLE));
            for (int member = 0; round == rounds / 2 && member < CROWD; member++) {
                tx.pay(base(200 + member, HOARDER), 1, Map.of(asset(2, "N" + member), ONE))
                        .pay(enterprise(200 + member), 1, Map.of(HOARDED, ONE));
            }
            ForgedTx built = tx.build();
            previous = built.output(0);
            blocks.add(
                    BlockForge.forge(round == 0 ? null : blocks.get(round - 1).header(), slot, List.of(built), 0, 9));
        }
        Span version9 = Span.of(hex(NumberedParameters.conway().hex().replace("82187018d4", "820900")));
        return new MeteredIndex(
                new Genesis(TestChain.NETWORK, List.of()),
                blocks,
                IntStream.range(0, rounds / ROUNDS_TO_AN_EPOCH - 1)
                        .mapToObj(epoch -> ProtocolParameters.decode(epoch, version9))
                        .toList());
    }
}
