package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.instantReward;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.toOtherPot;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_3;
import static dev.kedge.indexer.ledger.rules.TwoPools.earnedIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.ledger.rules.Act.Pot;
import dev.kedge.ledger.model.Pots;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chains here have no monetary expansion unless they say so, so only the certificates move the pots. */
class InstantRewardRulesTest {
    private static final long RESERVES = EraChain.SUPPLY - EraChain.FUND;

    @ParameterizedTest
    @CsvSource({"2, 32", "4, 32", "5, 132", "8, 132"})
    void aLaterOneReplacesAnEarlierOneBeforeAlonzoAndAddsToItFromThenOn(int version, long paid) {
        EraChain chain = still(version).add(instantReward(Pot.RESERVES, 1, 100), instantReward(Pot.RESERVES, 1, 32));

        assertThat(chain.balance(1)).isZero();
        assertThat(chain.growInto(1).balance(1)).isEqualTo(paid);
        assertThat(chain.growInto(2).balance(1)).isEqualTo(paid);
        assertThat(chain.pots(2).reserves()).isEqualTo(RESERVES - paid);
    }

    @Test
    void theFirstEpochOfAlonzoAddsThemUp() {
        EraChain chain = still(4).forkTo(5).growInto(1);
        chain.add(instantReward(Pot.RESERVES, 1, 100), instantReward(Pot.RESERVES, 1, -30));

        assertThat(chain.growInto(2).balance(1)).isEqualTo(70);
    }

    @Test
    void eachPotPaysItsOwn() {
        EraChain chain = still(4).add(fee(5_000)).growInto(2);
        chain.add(instantReward(Pot.RESERVES, 1, 100), instantReward(Pot.TREASURY, 1, 30))
                .growInto(3);

        assertThat(chain.balance(1)).isEqualTo(130);
        assertThat(chain.pots(3))
                .extracting(Pots::treasury, Pots::reserves)
                .containsExactly(1_000L - 30, RESERVES + 4_000 - 100);
    }

    @Test
    void onlyAnAccountThatIsRegisteredAtTheBoundaryIsPaid() {
        EraChain chain = still(2).add(instantReward(Pot.RESERVES, 1, 100), instantReward(Pot.RESERVES, 2, 30));
        chain.addInSlot(98, deregister(1), register(2))
                .growInto(1)
                .add(register(1))
                .growInto(2);

        assertThat(List.of(chain.balance(1), chain.balance(2))).containsExactly(0L, 30L);
        assertThat(chain.pots(2)).extracting(Pots::treasury, Pots::reserves).containsExactly(0L, RESERVES - 30);
    }

    @Test
    void transfersBetweenThePotsAreNettedAndCanPayForRewards() {
        EraChain chain = still(5).add(toOtherPot(Pot.RESERVES, 1_000), toOtherPot(Pot.TREASURY, 300));
        chain.add(instantReward(Pot.TREASURY, 1, 700)).growInto(1);

        assertThat(chain.balance(1)).isEqualTo(700);
        assertThat(chain.pots(1)).extracting(Pots::treasury, Pots::reserves).containsExactly(0L, RESERVES - 700);
    }

    /** A node takes the certificates while the reserves are whole. The boundary first moves 0.06% of them to the treasury. */
    @ParameterizedTest
    @CsvSource({"0, true", "1, false"})
    void noneIsPaidAndNothingIsTransferredIfAPotIsShortByThen(long excess, boolean paid) {
        long cut = RESERVES * 3 / 1000 / 5;
        long reward = RESERVES - cut - 50 + excess;
        EraChain chain = EraChain.at(5).add(register(1), register(2)).growInto(1);
        chain.add(
                toOtherPot(Pot.RESERVES, 50),
                instantReward(Pot.RESERVES, 1, reward),
                instantReward(Pot.TREASURY, 2, 7));
        chain.growInto(2);

        assertThat(List.of(chain.balance(1), chain.balance(2), chain.pots(2).treasury()))
                .isEqualTo(paid ? List.of(reward, 7L, cut + 43) : List.of(0L, 0L, cut));
    }

    @Test
    void oneIsStakeInTheSnapshotOfItsBoundary() {
        EraChain chain = TwoPools.on(EraChain.at(2)).add(instantReward(Pot.RESERVES, 3, 100));

        assertThat(chain.growInto(1).markedStake(3)).isEqualTo(STAKE_3 + 100);
    }

    /** The rewards were worked out before the instant reward left the reserves. */
    @Test
    void oneDoesNotLessenTheRewardsThatArePaidWithIt() {
        EraChain chain = TwoPools.on(EraChain.at(2)).growInto(3);
        chain.add(instantReward(Pot.RESERVES, 1, RESERVES / 2)).growInto(4);

        assertThat(chain.balance(3)).isEqualTo(earnedIn(2, chain).first().member(STAKE_3));
    }

    /** A node translates its state before it crosses the boundary, and Conway's boundary has no rule for them. */
    @Test
    void thoseOfBabbagesLastEpochAreNeverPaid() {
        EraChain chain = still(8).add(instantReward(Pot.RESERVES, 1, 100), toOtherPot(Pot.RESERVES, 50));
        chain.forkTo(9).growInto(2);

        assertThat(chain.balance(1)).isZero();
        assertThat(chain.pots(2)).extracting(Pots::treasury, Pots::reserves).containsExactly(0L, RESERVES);
    }

    private static EraChain still(int version) {
        return EraChain.at(version, EraChain::withoutExpansion).add(register(1));
    }
}
