package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.EraChain.ADA;

import dev.kedge.indexer.support.TestChain;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Pool 1 has its owner 1 and the member 3. Pool 2 is saturated, and has its owner 2, who just meets the pledge, and the member 4. They
 * start in epoch 0, so they first earn in epoch 2, are paid on entering epoch 4, and have the same stake up to and including that.
 */
final class TwoPools {
    static final Terms FIRST = new Terms(1, 1, TestChain.reward(1), 1_000_000 * ADA, 340 * ADA, 5);
    static final Terms SECOND = new Terms(2, 2, TestChain.reward(2), 5_000_000 * ADA, 500 * ADA, 7);
    static final long STAKE_1 = 2_000_000 * ADA;
    static final long STAKE_2 = 5_000_000 * ADA;
    static final long STAKE_3 = 30_000_001_234_567L;
    static final long STAKE_4 = 400_000_000 * ADA;
    static final long DEPOSITS = 2 * Act.POOL_DEPOSIT + 4 * Act.STAKE_DEPOSIT;

    /** What the formulas give for one epoch. */
    record Earned(Formulas formulas, Formulas.PoolShare first, Formulas.PoolShare second) {
        /** For the stakers 1 to 4, if each pool pays its owner. */
        List<Long> rewards() {
            return List.of(first.leader(), second.leader(), first.member(STAKE_3), second.member(STAKE_4));
        }

        long total() {
            return rewards().stream().mapToLong(Long::longValue).sum();
        }
    }

    private TwoPools() {}

    static EraChain on(EraChain chain) {
        return on(chain, FIRST, SECOND);
    }

    static EraChain on(EraChain chain, Terms first, Terms second) {
        return chain.add(
                Act.registerPool(first),
                Act.registerPool(second),
                Act.stake(1, STAKE_1, 1),
                Act.stake(2, STAKE_2, 2),
                Act.stake(3, STAKE_3, 1),
                Act.stake(4, STAKE_4, 2));
    }

    static List<Long> balances(EraChain chain) {
        return IntStream.rangeClosed(1, 4).mapToObj(chain::balance).toList();
    }

    static Earned earnedIn(long epoch, EraChain chain) {
        return earnedIn(epoch, chain, FIRST, SECOND);
    }

    static Earned earnedIn(long epoch, EraChain chain, Terms first, Terms second) {
        return earnedIn(epoch, chain, Formulas.Parameters.GENESIS, slot -> true, first, second);
    }

    /** Of the ledger it takes only the reserves that the last boundary left. The epoch must have had no fees. */
    static Earned earnedIn(
            long epoch,
            EraChain chain,
            Formulas.Parameters parameters,
            LongPredicate poolsSlot,
            Terms first,
            Terms second) {
        long byFirst = chain.forged(epoch, 1, poolsSlot);
        long bySecond = chain.forged(epoch, 2, poolsSlot);
        Formulas formulas = new Formulas(
                parameters,
                chain.pots(epoch + 1).reserves(),
                0,
                byFirst + bySecond,
                STAKE_1 + STAKE_2 + STAKE_3 + STAKE_4);
        return new Earned(
                formulas,
                formulas.pool(first, STAKE_1, STAKE_1 + STAKE_3, byFirst),
                formulas.pool(second, STAKE_2, STAKE_2 + STAKE_4, bySecond));
    }
}
