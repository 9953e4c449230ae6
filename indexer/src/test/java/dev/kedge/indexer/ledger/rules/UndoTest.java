package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.stake;
import static dev.kedge.indexer.ledger.rules.Act.withdraw;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Undoing blocks must give exactly the state that was there before them, across any boundaries and eras. */
class UndoTest {
    private static final int SEEDS = 6;

    @Test
    void undoingAnyLastBlocksGivesTheEarlierStateAndApplyingThemAgainGivesTheLaterOne() {
        Set<Class<?>> kinds = new HashSet<>();
        Set<Book<?, ?>> books = new HashSet<>();
        for (long seed = 0; seed < SEEDS; seed++) {
            for (Change change : walkToAndFro(seed)) {
                kinds.add(change.getClass());
                if (change instanceof Change.Put<?, ?> put) {
                    books.add(put.book());
                }
            }
        }

        assertThat(kinds).containsExactlyInAnyOrder(Change.class.getPermittedSubclasses());
        assertThat(books).containsExactlyInAnyOrderElementsOf(Book.ALL);
    }

    @Test
    void aBlockThatFailsAfterItsBoundaryLeavesNoTrace() {
        EraChain chain = TwoPools.on(EraChain.at(2)).growInto(3).forkTo(3).addInSlot(98);
        List<String> before = StateText.whole(chain.state());

        assertThatThrownBy(() -> chain.add(stake(5, ADA, 1), withdraw(3, 1))).isInstanceOf(LedgerFault.class);
        assertThat(StateText.whole(chain.state())).isEqualTo(before);
    }

    /** Goes on by up to 60 blocks and back by up to 30, until the tip, and then back to before genesis. Returns the chain's changes. */
    private static List<Change> walkToAndFro(long seed) {
        EraChain chain = RandomChain.of(seed);
        List<LedgerBlock> blocks = chain.ledgerBlocks();
        Ledger ledger = chain.newLedger();
        Random random = new Random(seed);
        List<List<String>> states = new ArrayList<>(List.of(StateText.whole(ledger.state())));
        Deque<List<Change>> done = new ArrayDeque<>();
        IntConsumer undo = count -> IntStream.range(0, count).forEach(each -> {
            ledger.state().undo(done.removeLast());
            assertThat(StateText.whole(ledger.state()))
                    .as("seed %d, without block %d", seed, done.size())
                    .isEqualTo(states.get(done.size()));
        });
        while (done.size() < blocks.size()) {
            undo.accept(Math.min(done.size(), random.nextInt(30)));
            for (int left = 1 + random.nextInt(60); left > 0 && done.size() < blocks.size(); left--) {
                done.add(ledger.apply(blocks.get(done.size())));
                if (states.size() == done.size()) {
                    states.add(StateText.whole(ledger.state()));
                }
            }
            assertThat(StateText.whole(ledger.state())).as("seed %d", seed).isEqualTo(states.get(done.size()));
        }
        assertThat(StateText.whole(ledger.state())).as("seed %d", seed).isEqualTo(StateText.whole(chain.state()));
        List<Change> changes = done.stream().flatMap(List::stream).toList();
        undo.accept(done.size());
        return changes;
    }
}
