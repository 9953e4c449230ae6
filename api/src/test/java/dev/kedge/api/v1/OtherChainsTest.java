package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A cursor from another chain is refused for good, and one that an instance only lags behind is not. Here k is 20. */
class OtherChainsTest {
    private static final String BLOCKS = "/v1/blocks?limit=1000";
    private static final String UTXOS = "/v1/utxos?limit=1";
    private static final TestChain CHAIN = new TestChain();

    private static TestIndex other;

    /** Both are as of height 49, in slot 490. */
    private static String follow;

    private static String ofAState;

    @BeforeAll
    static void takeCursors() {
        IntStream.range(0, 50)
                .forEach(i -> CHAIN.add(CHAIN.tx().pay(base(1, 2), 5).build()));
        try (TestIndex index = TestIndex.of(CHAIN)) {
            follow = Http.withCursor(
                    BLOCKS, index.http().get(BLOCKS).ok().get("followCursor").asText());
            ofAState = Http.withCursor(
                    UTXOS, index.http().get(UTXOS).ok().get("nextCursor").asText());
        }
        other = TestIndex.of(new TestChain());
    }

    @AfterAll
    static void stop() {
        other.close();
    }

    @Test
    void anotherGenesisIsNamedAsTheCause() {
        try (TestIndex index = new TestIndex()) {
            index.writer().startAtGenesis(new ChainGenerator(ChainShape.small(1)).genesis(), false);
            assertThat(refusal(index, follow)).contains("another genesis");
            Http.Answer unmarked = index.http().get(ofAState);
            assertThat(unmarked.code()).isEqualTo("invalid_cursor");
            assertThat(unmarked.body().get("detail").asText())
                    .startsWith("`cursor` belongs to another query")
                    .contains("may also be from another chain");
        }
    }

    @Test
    void aChangedQueryIsNotBlamedOnTheChainIfTheCursorNamesThisGenesis() {
        Http.Answer answer = other.http().get(follow + "&fromSlot=1");
        assertThat(answer.code()).isEqualTo("invalid_cursor");
        assertThat(answer.body().get("detail").asText())
                .startsWith("`cursor` belongs to another query")
                .doesNotContain("another chain");
    }

    @Test
    void aLaterChainWithTheSameGenesisRefusesItAtEveryHeight() {
        branch(0, 10, 1_000);
        refusal(other, ofAState);
        for (int height : List.of(10, 40, 60)) {
            branch(0, height, 1_000);
            assertThat(refusal(other, follow)).contains("height 49");
        }
    }

    @Test
    void aChainThatIsAsHighInEarlierSlotsRefusesItToo() {
        branch(0, 50, 1);
        refusal(other, follow);
    }

    @Test
    void anInstanceThatLagsIsBehindEvenFarBelowAndOnAForkOfItsOwn() {
        branch(5, 0, 0);
        assertThat(other.http().get(follow).code()).isEqualTo("behind");
        // This instance has another block at the height that is k below the cursor's.
        branch(28, 3, 281);
        assertThat(other.http().get(follow).code()).isEqualTo("behind");
        branch(47, 1, 500);
        assertThat(other.http().get(follow).code()).isEqualTo("behind");
    }

    /** Gives the other index the chain's first blocks, and then some of its own from a slot on. It forgets all that it held. */
    private static void branch(int shared, int own, long fromSlot) {
        other.writer().clear();
        other.writer().startAtGenesis(CHAIN.genesis, false);
        List<ForgedBlock> blocks = new ArrayList<>(CHAIN.blocks().subList(0, shared));
        for (int i = 0; i < own; i++) {
            blocks.add(BlockForge.forge(
                    blocks.isEmpty() ? null : blocks.get(blocks.size() - 1).header(), fromSlot + i, List.of(), 0, 11));
        }
        other.append(blocks);
    }

    private static String refusal(TestIndex index, String path) {
        Http.Answer answer = index.http().get(path);
        assertThat(List.of(answer.status(), answer.code())).containsExactly(400, "other_chain");
        assertThat(answer.raw().headers().firstValue("Retry-After")).isEmpty();
        String detail = answer.body().get("detail").asText();
        assertThat(detail).contains("is from another chain", "drop the rows", "start again");
        return detail;
    }
}
