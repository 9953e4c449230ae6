package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.POOL_DEPOSIT;
import static dev.kedge.indexer.ledger.rules.Act.delegate;
import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.fraction;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.registerAgain;
import static dev.kedge.indexer.ledger.rules.Act.retirePool;
import static dev.kedge.indexer.ledger.rules.Act.update;
import static dev.kedge.indexer.ledger.rules.Act.withdraw;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static dev.kedge.indexer.ledger.rules.TwoPools.FIRST;
import static dev.kedge.indexer.ledger.rules.TwoPools.SECOND;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_2;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_3;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_4;
import static dev.kedge.indexer.ledger.rules.TwoPools.balances;
import static dev.kedge.indexer.ledger.rules.TwoPools.earnedIn;
import static dev.kedge.indexer.support.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.indexer.ledger.rules.Act.Pot;
import dev.kedge.indexer.ledger.rules.TwoPools.Earned;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.model.Pots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who earns how much, and what becomes of a reward that is not paid. */
class RewardRulesTest {

    /** The figures were worked out from the specification with Python's fractions, starting from genesis. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void everyVersionPaysTheSameForAnOrdinaryEpoch(int version) {
        EraChain chain = TwoPools.on(EraChain.at(version)).add(fee(1_234_567)).growInto(2);
        chain.every(4).add(fee(7_654_321)).growInto(4);

        assertThat(LongStream.rangeClosed(1, 4).mapToObj(chain::pots))
                .extracting(Pots::treasury, Pots::reserves, Pots::fees)
                .containsExactly(
                        tuple(0L, 15_000_000_000_000_000L, 1_234_567L),
                        tuple(9_000_000_246_913L, 14_991_000_000_987_654L, 0L),
                        tuple(17_994_600_247_505L, 14_982_005_400_987_062L, 7_654_321L),
                        tuple(22_489_203_398_665L, 14_977_390_298_897_877L, 0L));
        assertThat(balances(chain)).containsExactly(4_713_327_501L, 6_992_597_867L, 35_611_381_921L, 73_189_285_057L);
    }

    @Test
    void moreBlocksThanExpectedTakeNoMoreFromTheReserves() {
        EraChain chain = TwoPools.on(EraChain.at(7).every(1)).growInto(4);

        assertThat(chain.pots(4).treasury() - chain.pots(3).treasury())
                .isEqualTo(chain.pots(3).reserves() * 3 / 1000 / 5);
        assertPaid(chain, earnedIn(2, chain));
    }

    @Test
    void rewardsGoByTheParametersOfTheEpochInWhichTheyWereEarned() {
        EraChain chain = TwoPools.on(EraChain.at(4)).growInto(2);
        chain.add(update(
                2,
                Map.of(
                        Parameter.MONETARY_EXPANSION, fraction(1, 100),
                        Parameter.TREASURY_CUT, fraction(1, 3),
                        Parameter.PLEDGE_INFLUENCE, fraction(1, 2),
                        Parameter.TARGET_POOL_COUNT, ParameterValue.of(500))));
        assertPaid(chain.growInto(4), earnedIn(2, chain));

        withdrawAll(chain).growInto(5);
        Formulas.Parameters updated = new Formulas.Parameters(
                BigFraction.of(1, 100), BigFraction.of(1, 3), BigFraction.of(1, 2), 500, BigFraction.ZERO);
        assertPaid(chain, earnedIn(3, chain, updated, slot -> true, FIRST, SECOND));
    }

    /** The genesis keys have the slots s for which ⌈s·d⌉ < ⌈(s + 1)·d⌉. The digits are the last ones of the other slots. */
    @ParameterizedTest
    @CsvSource({"30, 1245789", "70, 369", "80, 49", "100, ''"})
    void onlyBlocksOutsideTheGenesisKeysSlotsCount(int percent, String digits) {
        EraChain chain = EraChain.at(3, federated(percent)).every(3).madeBy(1, 2, 2);
        TwoPools.on(chain).growInto(4);

        LongPredicate poolsSlot = slot -> digits.contains(Long.toString(slot % 10));
        Earned earned = earnedIn(2, chain, Formulas.Parameters.GENESIS.federated(percent), poolsSlot, FIRST, SECOND);
        assertPaid(chain, earned);
        assertThat(earned.total() == 0).isEqualTo(digits.isEmpty());
    }

    /** A private network may go from Mary to Babbage at one boundary. */
    @ParameterizedTest
    @ValueSource(ints = {4, 6})
    void babbageForgetsTheGenesisKeysShareInTheEpochBeforeIt(int version) {
        EraChain chain =
                TwoPools.on(EraChain.at(version, federated(80)).every(3).madeBy(1, 2, 2));
        chain.growInto(2).forkTo(7).growInto(4);

        assertPaid(chain, earnedIn(2, chain, Formulas.Parameters.GENESIS, slot -> slot % 5 == 4, FIRST, SECOND));
    }

    /** A node starts on the rewards when it moves to the first block after slot 40, before that block's transactions. */
    @ParameterizedTest
    @CsvSource({
        "6, 31, RESERVES",
        "6, 40, RESERVES",
        "6, 41, TREASURY",
        "2, 99, TREASURY",
        "7, 2, TREASURY",
        "10, 2, TREASURY"
    })
    void theRewardOfAnAccountThatLeavesGoesToAPot(int version, int slot, Pot pot) {
        EraChain chain = TwoPools.on(EraChain.at(version)).growInto(3);
        chain.addInSlot(slot, deregister(3)).growInto(4);

        assertUnpaid(chain, 3, pot);
    }

    @Test
    void theFirstEpochOfBabbageStillPassesOverAccountsThatHaveLeft() {
        EraChain chain = TwoPools.on(EraChain.at(6)).growInto(2).forkTo(7).growInto(3);
        chain.add(deregister(3)).growInto(4);

        assertUnpaid(chain, 3, Pot.RESERVES);
    }

    @ParameterizedTest
    @CsvSource({"6, 10, 40, true", "6, 10, 41, false", "6, 41, 60, true", "7, 10, 98, true"})
    void anAccountThatComesBackIsPaidIfTheCalculationSawIt(int version, int leaves, int returns, boolean paid) {
        EraChain chain = TwoPools.on(EraChain.at(version)).growInto(3);
        chain.addInSlot(leaves, deregister(3)).addInSlot(returns, register(3)).growInto(4);

        if (paid) {
            assertPaid(chain, earnedIn(2, chain));
        } else {
            assertUnpaid(chain, 3, Pot.RESERVES);
        }
    }

    @Test
    void aLateChangeCountsForTheNextEpochsCalculation() {
        EraChain chain = TwoPools.on(EraChain.at(6)).growInto(2);
        chain.addInSlot(90, deregister(3)).growInto(4);

        assertUnpaid(chain, 3, Pot.RESERVES);
    }

    @ParameterizedTest
    @CsvSource({"6, RESERVES", "7, TREASURY"})
    void theRewardForAnAccountThatNeverWasGoesToAPot(int version, Pot pot) {
        EraChain chain = TwoPools.on(EraChain.at(version), FIRST.paying(TestChain.reward(9)), SECOND);

        assertUnpaid(chain.growInto(4), 1, pot);
    }

    /** Before Alonzo a pool could name an account of another network. */
    @Test
    void aRewardAccountIsPaidWhicheverNetworkItNames() {
        EraChain chain = TwoPools.on(EraChain.at(4), FIRST.paying(Address.reward(key(1), 1)), SECOND);

        assertPaid(chain.growInto(4), earnedIn(2, chain));
    }

    /** The fork is in the epoch that earns them, so they are worked out and paid in Allegra. */
    @ParameterizedTest
    @CsvSource({"2, false, false", "2, true, false", "3, false, true"})
    void beforeAllegraAnAccountGetsOnlyTheLeadersRewardOfTheLowestPool(int version, boolean forks, boolean getsAll) {
        Address shared = TestChain.reward(3);
        EraChain chain = TwoPools.on(EraChain.at(version), FIRST.paying(shared), SECOND.paying(shared));
        chain.growInto(2);
        (forks ? chain.forkTo(3) : chain).growInto(4);

        Earned earned = earnedIn(2, chain);
        boolean firstIsLower = EraChain.pool(1).hex().compareTo(EraChain.pool(2).hex()) < 0;
        long one = (firstIsLower ? earned.first() : earned.second()).leader();
        long member = earned.second().member(STAKE_4);
        long expected = getsAll ? earned.total() - member : one;
        assertThat(balances(chain)).containsExactly(0L, 0L, expected, member);
        assertThat(chain.pots(4).reserves()).isEqualTo(earned.formulas().reservesAfter(expected + member));
    }

    @Test
    void theLowestPoolIsThatByItsIdAndNotTheOldest() {
        Address shared = TestChain.reward(3);
        EraChain usual = TwoPools.on(EraChain.at(2), FIRST.paying(shared), SECOND.paying(shared));
        EraChain swapped = TwoPools.on(EraChain.at(2), SECOND.paying(shared), FIRST.paying(shared));

        assertThat(swapped.growInto(4).balance(3))
                .isPositive()
                .isEqualTo(usual.growInto(4).balance(3));
    }

    @Test
    void beforeAllegraALeadersRewardOfNothingStillHidesAMembersReward() {
        Terms belowPledge = SECOND.pledging(STAKE_2 + 1).paying(TestChain.reward(3));
        EraChain chain = TwoPools.on(EraChain.at(2), FIRST, belowPledge).growInto(4);

        assertThat(balances(chain)).containsExactly(earnedIn(2, chain).first().leader(), 0L, 0L, 0L);
    }

    @Test
    void aPoolBelowItsPledgeEarnsNothing() {
        Terms belowPledge = SECOND.pledging(STAKE_2 + 1);
        EraChain chain = TwoPools.on(EraChain.at(7), FIRST, belowPledge).growInto(4);

        assertPaid(chain, earnedIn(2, chain, FIRST, belowPledge));
        assertThat(chain.balance(2) + chain.balance(4)).isZero();
    }

    @Test
    void anOwnersStakeInAnotherPoolIsNoPledgeAndEarnsAsAMembers() {
        Terms ownedByAStranger = new Terms(1, 4, FIRST.rewardAccount(), 1, FIRST.cost(), FIRST.marginPercent());
        EraChain chain = TwoPools.on(EraChain.at(7), ownedByAStranger, SECOND).growInto(4);

        Formulas.PoolShare second = earnedIn(2, chain).second();
        assertThat(balances(chain)).containsExactly(0L, second.leader(), 0L, second.member(STAKE_4));
    }

    @Test
    void aPoolThatEarnsLessThanItsCostKeepsItAll() {
        Terms dear = FIRST.charging(1_000_000 * ADA, 5);
        EraChain chain = TwoPools.on(EraChain.at(7), dear, SECOND).growInto(4);

        assertPaid(chain, earnedIn(2, chain, dear, SECOND));
        assertThat(chain.balance(1)).isPositive();
        assertThat(chain.balance(3)).isZero();
    }

    /** A new pool is in the next snapshot. New terms are taken up just after it, even in the pool's first epoch. */
    @ParameterizedTest
    @ValueSource(ints = {2, 10})
    void newTermsMissTheNextSnapshot(int version) {
        Terms later = FIRST.charging(1_000 * ADA, 50);
        EraChain chain =
                TwoPools.on(EraChain.at(version)).add(registerAgain(FIRST.charging(ADA, 99)), registerAgain(later));

        assertPaid(chain.growInto(4), earnedIn(2, chain));
        assertPaid(withdrawAll(chain).growInto(5), earnedIn(3, chain, later, SECOND));
    }

    @Test
    void aMemberWithNoStakeIsInNoSnapshot() {
        EraChain chain = TwoPools.on(EraChain.at(2)).add(register(5).and(delegate(5, 1)));

        assertThat(chain.growInto(1).markedStake(5)).isNull();
        assertPaid(chain.growInto(4), earnedIn(2, chain));
        assertThat(chain.balance(5)).isZero();
    }

    @Test
    void rewardsAreStakeInTheSnapshotOfTheBoundaryThatPaysThem() {
        EraChain chain = TwoPools.on(EraChain.at(7)).growInto(4);

        assertThat(chain.markedStake(3))
                .isEqualTo(STAKE_3 + earnedIn(2, chain).first().member(STAKE_3));
    }

    /** Epoch 3 has one block, and the epochs after it have none, so they take nothing from the reserves. */
    @Test
    void epochsWithNoBlockAreCrossedOneByOne() {
        EraChain chain =
                TwoPools.on(EraChain.at(10)).add(retirePool(2, 6)).growInto(3).skipTo(8);

        Earned full = earnedIn(2, chain);
        Earned scant = earnedIn(3, chain);
        assertThat(scant.formulas().blocks()).isOne();
        assertThat(chain.balance(3))
                .isEqualTo(full.first().member(STAKE_3) + scant.first().member(STAKE_3));
        assertThat(chain.balance(2)).isEqualTo(full.second().leader() + POOL_DEPOSIT);
        assertThat(chain.pots(5).deposits() - chain.pots(6).deposits()).isEqualTo(POOL_DEPOSIT);
        assertThat(chain.pots(8).reserves()).isEqualTo(scant.formulas().reservesAfter(scant.total()));
    }

    private static Consumer<ObjectNode> federated(int percent) {
        return files -> files.withObject("/shelley/protocolParams").put("decentralisationParam", percent / 100.0);
    }

    private static EraChain withdrawAll(EraChain chain) {
        return chain.add(IntStream.rangeClosed(1, 4)
                .mapToObj(staker -> withdraw(staker, chain.balance(staker)))
                .toArray(Act[]::new));
    }

    private static void assertPaid(EraChain chain, Earned earned) {
        assertThat(balances(chain)).isEqualTo(earned.rewards());
        assertPots(chain, earned.formulas(), earned.total(), 0);
    }

    private static void assertUnpaid(EraChain chain, int staker, Pot pot) {
        Earned earned = earnedIn(2, chain);
        List<Long> rewards = new ArrayList<>(earned.rewards());
        long unpaid = rewards.set(staker - 1, 0L);
        assertThat(unpaid).isPositive();
        assertThat(balances(chain)).isEqualTo(rewards);
        assertPots(chain, earned.formulas(), earned.total() - unpaid, pot == Pot.TREASURY ? unpaid : 0);
    }

    private static void assertPots(EraChain chain, Formulas formulas, long paid, long forfeited) {
        Pots after = chain.pots(chain.epoch());
        assertThat(after.reserves()).isEqualTo(formulas.reservesAfter(paid + forfeited));
        assertThat(after.treasury() - chain.pots(chain.epoch() - 1).treasury())
                .isEqualTo(formulas.treasuryCut() + forfeited);
    }
}
