package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChainGeneratorTest {

    @Test
    void theSameSeedAndCallsGiveTheSameBytesEverywhere() {
        assertThat(tipAfterAFork(ChainShape.small(7)))
                .isEqualTo("bb31b61036d0d5a42336c0bc9797605a4b9287e96ebdc2c240ed7d2943c8261d");
        assertThat(tipAfterAFork(ChainShape.mainnetLike(7)))
                .isEqualTo("0162a8fc751bfa702fdf1291ddcd3b0f22cb325ce6ad928e4f458e6137f6f832");
    }

    @Test
    void anotherSeedGivesAnotherNetworkAndChain() {
        assertThat(tipAfterAFork(ChainShape.small(8))).isNotEqualTo(tipAfterAFork(ChainShape.small(7)));
        assertThat(new ChainGenerator(ChainShape.small(8)).genesis().network().genesisHash())
                .isNotEqualTo(new ChainGenerator(ChainShape.small(7))
                        .genesis()
                        .network()
                        .genesisHash());
    }

    @Test
    void forksOnTopOfForksKeepTheLedgersRules() {
        for (int seed = 0; seed < 10; seed++) {
            Replay chain = new Replay(
                    seed == 0
                            ? ChainShape.mainnetLike(seed).withSecurityParameter(5)
                            : ChainShape.small(seed).withEpochLength(seed % 2 == 0 ? 200 : 4_000));
            Dice dice = new Dice(ChainShape.small(seed), 2);
            for (int fork = 0; fork < 60; fork++) {
                chain.extend(dice.below(12));
                chain.undo(dice.below(chain.generator.undoableDepth() + 1));
                assertThat(chain.generator.transactionCount())
                        .isEqualTo(chain.transactions().size());
            }
            assertThat(chain.mostOfBusiest).isBetween(1, 10);
            Registry.check(chain);
        }
    }

    @Test
    void someUndoneTransactionsComeBackAndSomeNeverDo() {
        Replay chain = new Replay(ChainShape.small(3));
        Set<Hash> undone = new HashSet<>();
        for (int fork = 0; fork < 50; fork++) {
            chain.extend(10).undo(2).forEach(block -> block.transactions().forEach(tx -> undone.add(tx.hash())));
        }
        long back = chain.extend(50).transactions().stream()
                .filter(tx -> undone.contains(tx.hash()))
                .count();

        assertThat((double) back / undone.size()).isBetween(0.3, 0.85);
    }

    @Test
    void aNewBranchIsSometimesInTheSameSlotsAndNeverTheSameBlocks() {
        Replay chain = new Replay(ChainShape.small(4).withMeanTransactions(0));
        Set<Boolean> sameSlots = new HashSet<>();
        for (int fork = 0; fork < 20; fork++) {
            Header old = chain.extend(3).undo(2).get(1).header();
            Header replacement = chain.extend(2).generator.tip();
            assertThat(replacement.hash()).isNotEqualTo(old.hash());
            sameSlots.add(replacement.slot() == old.slot());
        }

        assertThat(sameSlots).containsExactlyInAnyOrder(true, false);
    }

    @Test
    void undoesDownToGenesis() {
        Replay chain = new Replay(ChainShape.small(5)).extend(20);
        chain.undo(20);

        assertThat(chain.generator.tip()).isNull();
        assertThat(chain.generator.transactionCount()).isZero();
        assertThat(chain.extend(20).transactions()).isNotEmpty();
    }

    @Test
    void refusesToUndoFinalBlocks() {
        ChainGenerator generator = new Replay(ChainShape.small(5)).extend(30).generator;

        assertThatThrownBy(() -> generator.undo(21)).hasMessage("Cannot undo 21 blocks, only 0 to 20");
        generator.undo(15);
        assertThatThrownBy(() -> generator.undo(6)).hasMessage("Cannot undo 6 blocks, only 0 to 5");
    }

    @Test
    void takesAGivenSlotIfItIsLater() {
        Replay chain = new Replay(ChainShape.small(6)).extend(10);
        chain.undo(3);

        assertThat(chain.apply(chain.generator.next(50_000)).header().slot()).isEqualTo(50_000);
        assertThatThrownBy(() -> chain.generator.next(50_000)).isInstanceOf(IllegalArgumentException.class);
        assertThat(chain.extend(1).generator.tip().slot()).isGreaterThan(50_000);
    }

    @Test
    void followsAShapeAtItsLimits() {
        Replay chain = new Replay(ChainShape.mainnetLike(9)
                        .withMeanSlots(1)
                        .withWallets(1)
                        .withBusiestShare(0))
                .extend(30);

        assertThat(chain.generator.tip().slot()).isEqualTo(29);
        assertThat(chain.outputs())
                .isNotEmpty()
                .noneMatch(out ->
                        chain.generator.cast().busiestKey().equals(out.address().payment()));
        assertThat(new Replay(ChainShape.small(9).withBusiestShare(1)).extend(100).mostOfBusiest)
                .isBetween(2, 10);
        assertThatThrownBy(() -> ChainShape.small(9).withMeanSlots(0)).hasMessage("meanSlots must be at least 1");
    }

    private static String tipAfterAFork(ChainShape shape) {
        Replay chain = new Replay(shape).extend(30);
        chain.undo(4);
        return chain.extend(10).generator.tip().hash().hex();
    }
}
