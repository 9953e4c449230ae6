package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.delegate;
import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.pay;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.stake;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static dev.kedge.indexer.ledger.rules.TwoPools.FIRST;
import static dev.kedge.indexer.ledger.rules.TwoPools.SECOND;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_1;
import static dev.kedge.indexer.ledger.rules.TwoPools.balances;
import static dev.kedge.indexer.ledger.rules.TwoPools.earnedIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.ledger.rules.TwoPools.Earned;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.state.Book;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalLong;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;

/** What the start of each era does to the pots and the stake. */
class EraRulesTest {
    private static final Address WALLET = ByronAddress.ofExtendedKey(EraBlocks.vrfOutput(1), OptionalLong.empty())
            .address();
    private static final List<Genesis.Fund> VOUCHERS = List.of(
            EraChain.voucher(1, 1_000 * ADA), EraChain.voucher(2, 200 * ADA), EraChain.voucher(3, 30_000_000 * ADA));
    private static final long IN_VOUCHERS = 30_001_200 * ADA;
    private static final long FIRST_RESERVES = EraChain.SUPPLY - EraChain.FUND - IN_VOUCHERS;

    /** With d = 1, as on mainnet, the first boundary expands the supply although no epoch came before. */
    @Test
    void shelleyStartsWithByronsFeesInTheReserves() {
        EraChain chain = EraChain.fromByron(
                VOUCHERS, files -> files.withObject("/shelley/protocolParams").put("decentralisationParam", 1));
        chain.addByron(voucher(0), WALLET, 0).addByron(WALLET, WALLET, 170_000);
        assertThat(chain.state().hasStarted()).isFalse();

        chain.add(fee(200_000)).growInto(2);
        long reserves = FIRST_RESERVES + 170_000;
        long cut = reserves * 3 / 1000 / 5;
        assertThat(chain.state().book(Book.EPOCHS)).containsOnlyKeys(1L, 2L);
        assertThat(chain.pots(1)).isEqualTo(new Pots(0, reserves, 0, 0, EraChain.SUPPLY - reserves, 0));
        assertThat(chain.pots(2))
                .isEqualTo(new Pots(cut, reserves - cut, 200_000, 0, EraChain.SUPPLY - reserves - 200_000, 0));
    }

    @Test
    void allegraReturnsWhatIsAtVouchersAddressesToTheReserves() {
        EraChain chain =
                EraChain.fromByron(VOUCHERS, EraChain::withoutExpansion).addByron(voucher(0), WALLET, 0);
        chain.add(chain.spend(voucher(1)), pay(voucher(0), 4 * ADA))
                .growInto(2)
                .forkTo(3)
                .growInto(3);

        long returned = 30_000_004 * ADA;
        assertThat(chain.pots(2).reserves()).isEqualTo(FIRST_RESERVES);
        assertThat(chain.pots(3).reserves()).isEqualTo(FIRST_RESERVES + returned);
        assertThat(chain.pots(3).utxo()).isEqualTo(chain.pots(2).utxo() - returned);

        chain.add(pay(voucher(2), 5 * ADA)).forkTo(4).growInto(4);
        assertThat(chain.pots(4)).isEqualTo(chain.pots(3));
    }

    @Test
    void theRewardsThatArePaidOnEnteringAllegraDoNotSeeTheVouchersReturn() {
        EraChain chain = TwoPools.on(EraChain.fromByron(VOUCHERS, files -> {}));
        chain.growInto(4).forkTo(3).growInto(5);

        Earned earned = earnedIn(3, chain);
        assertThat(balances(chain)).isEqualTo(earned.rewards());
        assertThat(chain.pots(5).reserves()).isEqualTo(earned.formulas().reservesAfter(earned.total()) + IN_VOUCHERS);
    }

    @Test
    void aPointerIsStakeOfTheAccountWhoseRegistrationItNames() {
        EraChain chain = withAPointer(2);
        chain.add(pay(EraChain.pointer(2, 1, 0), 100), pay(EraChain.pointer(2, 0, 1), 1_000));

        assertThat(chain.growInto(1).markedStake(5)).isEqualTo(7 * ADA);
        assertThat(chain.add(chain.spend(EraChain.pointer(2, 1, 1))).growInto(2).markedStake(5))
                .isNull();
    }

    @Test
    void aPointerMayBePaidBeforeTheRegistrationThatItNames() {
        EraChain chain = TwoPools.on(EraChain.at(2)).add(pay(EraChain.pointer(10, 0, 0), 7 * ADA));

        assertThat(chain.addInSlot(10, stake(5, ADA, 1)).growInto(1).markedStake(5))
                .isEqualTo(8 * ADA);
    }

    @Test
    void aPointerDiesWithItsRegistration() {
        EraChain chain = withAPointer(2).add(deregister(5), stake(5, ADA, 1));

        assertThat(chain.growInto(1).markedStake(5)).isEqualTo(ADA);
    }

    /** Mainnet has a pointer whose slot is right only after it has wrapped around 64 bits. */
    @Test
    void aPointersNumbersWrapAt64BitsAndNotAtTheirOwnSizes() {
        BigInteger wraps = BigInteger.ONE.shiftLeft(90).add(BigInteger.TWO);
        Address withTrailingBytes =
                new Address(ArrayUtils.add(EraChain.pointer(2, 1, 1).bytes(), (byte) 0xff));
        EraChain chain = withAPointer(4)
                .add(
                        pay(EraChain.pointer(wraps, BigInteger.ONE, BigInteger.ONE), 1),
                        pay(withTrailingBytes, 20),
                        pay(EraChain.pointer((1L << 32) + 2, 1, 1), 300),
                        pay(EraChain.pointer(2, (1 << 16) + 1, 1), 4_000),
                        pay(EraChain.pointer(2, 1, (1 << 16) + 1), 50_000));

        assertThat(chain.growInto(1).markedStake(5)).isEqualTo(7 * ADA + 21);
    }

    @Test
    void aPointerCountsTowardsAPledge() {
        EraChain chain = TwoPools.on(EraChain.at(7), FIRST.pledging(STAKE_1 + 1), SECOND);
        chain.add(pay(EraChain.pointer(0, 2, 0), 1)).growInto(4);

        assertThat(chain.balance(3)).isPositive();
    }

    @Test
    void pointersCountForNothingFromTheBoundaryThatStartsConway() {
        EraChain chain = withAPointer(8).add(pay(TestChain.base(5, 5), ADA)).growInto(1);
        assertThat(chain.markedStake(5)).isEqualTo(8 * ADA);

        assertThat(chain.forkTo(9).growInto(2).markedStake(5)).isEqualTo(ADA);
        Address pointer = EraChain.pointer(2, 1, 1);
        assertThat(chain.add(chain.spend(pointer), pay(pointer, 3)).growInto(3).markedStake(5))
                .isEqualTo(ADA);
    }

    /** Staker 5 registers in slot 2, with the second certificate of the second transaction. */
    private static EraChain withAPointer(int version) {
        return TwoPools.on(EraChain.at(version))
                .add(register(6), register(7).and(register(5)).and(delegate(5, 1)))
                .add(pay(EraChain.pointer(2, 1, 1), 7 * ADA));
    }

    private static Address voucher(int place) {
        return VOUCHERS.get(place).address();
    }
}
