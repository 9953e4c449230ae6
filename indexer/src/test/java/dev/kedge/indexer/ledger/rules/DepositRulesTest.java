package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.ACTION_DEPOSIT;
import static dev.kedge.indexer.ledger.rules.Act.POOL_DEPOSIT;
import static dev.kedge.indexer.ledger.rules.Act.STAKE_DEPOSIT;
import static dev.kedge.indexer.ledger.rules.Act.delegate;
import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.donate;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.pay;
import static dev.kedge.indexer.ledger.rules.Act.proposeInfo;
import static dev.kedge.indexer.ledger.rules.Act.proposeParameters;
import static dev.kedge.indexer.ledger.rules.Act.proposeWithdrawal;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.registerAgain;
import static dev.kedge.indexer.ledger.rules.Act.registerPool;
import static dev.kedge.indexer.ledger.rules.Act.retirePool;
import static dev.kedge.indexer.ledger.rules.Act.stake;
import static dev.kedge.indexer.ledger.rules.Act.update;
import static dev.kedge.indexer.ledger.rules.Act.withdraw;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static dev.kedge.indexer.ledger.rules.TwoPools.DEPOSITS;
import static dev.kedge.indexer.ledger.rules.TwoPools.FIRST;
import static dev.kedge.indexer.ledger.rules.TwoPools.SECOND;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_1;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_3;
import static dev.kedge.indexer.ledger.rules.TwoPools.balances;
import static dev.kedge.indexer.ledger.rules.TwoPools.earnedIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.state.Figure;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Deposits, retirements, and the other ways into the fees and the treasury. The chains have no monetary expansion. */
class DepositRulesTest {

    @Test
    void aDepositComesBackAsItWasPaid() {
        EraChain chain = still(7).add(register(1), register(2), registerPool(FIRST));
        chain.add(update(
                0,
                Map.of(
                        Parameter.STAKE_DEPOSIT, ParameterValue.of(7 * ADA),
                        Parameter.POOL_DEPOSIT, ParameterValue.of(900 * ADA))));
        chain.growInto(1).add(registerAgain(FIRST), retirePool(1, 2), deregister(2));
        chain.add(register(3).costing(7 * ADA), registerPool(SECOND).costing(900 * ADA));
        chain.growInto(2);

        assertThat(chain.balance(1)).isEqualTo(500 * ADA);
        assertThat(chain.pots(2).deposits()).isEqualTo((2 + 7 + 900) * ADA);
    }

    @Test
    void aRetiredPoolsDepositGoesToTheTreasuryIfItsAccountIsNotRegistered() {
        EraChain chain = TwoPools.on(still(2)).add(retirePool(1, 1)).addInSlot(98, deregister(1));
        chain.growInto(1).add(register(1)).growInto(2);

        assertThat(chain.balance(1)).isZero();
        assertThat(chain.pots(1))
                .extracting(Pots::treasury, Pots::deposits)
                .containsExactly(POOL_DEPOSIT, DEPOSITS - POOL_DEPOSIT - STAKE_DEPOSIT);
    }

    @Test
    void theDepositGoesToTheAccountThatThePoolNamedLast() {
        EraChain chain = TwoPools.on(still(2)).growInto(1);
        chain.add(registerAgain(FIRST.paying(TestChain.reward(2))), retirePool(1, 2), retirePool(2, 2));

        assertThat(balances(chain.growInto(2))).containsExactly(0L, 2 * POOL_DEPOSIT, 0L, 0L);
    }

    @Test
    void registeringAgainCancelsARetirementAndALaterRetirementReplacesIt() {
        EraChain chain = TwoPools.on(still(7)).add(retirePool(1, 1), registerAgain(FIRST));
        chain.add(retirePool(2, 1), retirePool(2, 3));

        assertThat(balances(chain.growInto(2))).containsOnly(0L);
        assertThat(balances(chain.growInto(3))).containsExactly(0L, POOL_DEPOSIT, 0L, 0L);
    }

    /** The snapshot comes before the retirement, so it has the pool's members, and not the refund. */
    @ParameterizedTest
    @ValueSource(ints = {2, 10})
    void aRetirementEndsItsDelegationsEvenIfThePoolComesBack(int version) {
        EraChain chain = TwoPools.on(still(version)).add(retirePool(1, 1)).growInto(1);
        assertThat(chain.markedStake(1)).isEqualTo(STAKE_1);

        chain.add(registerPool(FIRST), delegate(1, 1)).growInto(2);
        assertThat(chain.markedStake(1)).isEqualTo(STAKE_1 + POOL_DEPOSIT);
        assertThat(chain.markedStake(3)).isNull();
        assertThat(chain.pots(2).deposits()).isEqualTo(DEPOSITS);
    }

    @Test
    void aRetiredPoolIsPaidForTheBlocksThatItsLastSnapshotLetsItMake() {
        EraChain chain = TwoPools.on(EraChain.at(7)).add(retirePool(1, 1)).growInto(4);

        Formulas.PoolShare first = earnedIn(2, chain).first();
        assertThat(chain.balance(1)).isEqualTo(POOL_DEPOSIT + first.leader());
        assertThat(chain.balance(3)).isEqualTo(first.member(STAKE_3));
    }

    @Test
    void deregisteringEndsADelegationEvenWithinOneTransaction() {
        EraChain chain = TwoPools.on(still(2)).add(deregister(3).and(register(3)));

        assertThat(chain.growInto(1).markedStake(3)).isNull();
        assertThat(chain.add(delegate(3, 2)).growInto(2).markedStake(3)).isEqualTo(STAKE_3);
    }

    @Test
    void outputsFromBeforeTheRegistrationAreStake() {
        EraChain chain = TwoPools.on(still(2)).add(pay(TestChain.base(6, 5), 70 * ADA), pay(TestChain.base(7, 5), ADA));
        chain.add(chain.spend(TestChain.base(7, 5)), stake(5, 4 * ADA, 1));

        assertThat(chain.growInto(1).markedStake(5)).isEqualTo(74 * ADA);
    }

    /** Alonzo has no collateral return. */
    @ParameterizedTest
    @CsvSource({"6, 0", "7, 3000000", "10, 3000000"})
    void aFailedTransactionPaysItsCollateralAsTheFeeAndDoesNothingElse(int version, long returned) {
        Address collateral = TestChain.base(9, 3);
        EraChain chain = TwoPools.on(still(version)).add(pay(collateral, 10 * ADA), pay(collateral, ADA));
        Act attempt = fee(123).and(stake(5, ADA, 1)).and(retirePool(1, 1)).and(withdraw(3, 999));
        chain.addFailed(version < 9 ? attempt : attempt.and(donate(77)), collateral, returned);

        assertThat(chain.growInto(1).pots(1))
                .extracting(Pots::fees, Pots::deposits, Pots::treasury)
                .containsExactly(11 * ADA - returned, DEPOSITS, 0L);
        assertThat(chain.markedStake(3)).isEqualTo(STAKE_3 + returned);
        assertThat(chain.markedStake(5)).isNull();
    }

    @Test
    void aDonationReachesTheTreasuryAtTheBoundary() {
        EraChain chain = still(10).add(donate(77));

        assertThat(chain.state().get(Figure.TREASURY)).isZero();
        assertThat(chain.growInto(1).pots(1).treasury()).isEqualTo(77);
    }

    /** It can be voted on for six more epochs, is found expired in the seventh, and is removed at the end of that. */
    @Test
    void anExpiredProposalsDepositComesBackOrGoesToTheTreasury() {
        EraChain chain =
                still(10).every(10).add(register(1), register(2), proposeInfo(1), proposeInfo(2), deregister(2));

        assertThat(chain.growInto(7).pots(7).deposits()).isEqualTo(2 * ACTION_DEPOSIT + STAKE_DEPOSIT);
        assertThat(chain.growInto(8).pots(8))
                .extracting(Pots::deposits, Pots::treasury, Pots::rewards)
                .containsExactly(STAKE_DEPOSIT, ACTION_DEPOSIT, ACTION_DEPOSIT);
    }

    /** They are judged in order, each against what the earlier ones leave, and paid after the snapshot. */
    @Test
    void ratifiedWithdrawalsLeaveTheTreasuryAtTheEndOfTheNextEpoch() {
        EraChain chain = TwoPools.on(unopposed()).add(register(5), donate(1_000));
        chain.add(proposeWithdrawal(1, 3, 600), proposeWithdrawal(2, 4, 401), proposeWithdrawal(1, 5, 400));

        assertThat(balances(chain.growInto(1).add(deregister(5)))).containsOnly(0L);
        assertThat(balances(chain.growInto(2))).containsExactly(2 * ACTION_DEPOSIT, 0L, 600L, 0L);
        assertThat(chain.pots(2).treasury()).isEqualTo(400);
        assertThat(chain.markedStake(3)).isEqualTo(STAKE_3);
    }

    @Test
    void aProposalThatLosesToAnotherGetsItsDepositBackWithIt() {
        EraChain chain = TwoPools.on(unopposed());
        chain.add(
                proposeParameters(1, Map.of(Parameter.MIN_POOL_COST, ParameterValue.of(11))),
                proposeParameters(2, Map.of(Parameter.MIN_POOL_COST, ParameterValue.of(22))));

        assertThat(balances(chain.growInto(2))).containsExactly(ACTION_DEPOSIT, ACTION_DEPOSIT, 0L, 0L);
        assertThat(chain.state().parameters().minPoolCost()).isEqualTo(11);
    }

    private static EraChain still(int version) {
        return EraChain.at(version, EraChain::withoutExpansion);
    }

    private static EraChain unopposed() {
        return EraChain.at(10, files -> {
            EraChain.withoutExpansion(files);
            EraChain.needingNoVotes(files);
        });
    }
}
