package dev.kedge.indexer.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.decoded.DecodedBlock;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BadBlocksTest {
    private final TestChain chain = new TestChain();
    private final TestWriter index = TestWriter.of(chain);

    @AfterEach
    void close() {
        index.close();
    }

    /** The links of a whole batch are checked before any input, so the later fault is found first. */
    @Test
    void ofTwoBadBlocksTheEarlierIsNamedAndAllBeforeItIsKept() {
        ForgedBlock good = chain.add(chain.tx().build());
        ForgedBlock spendsNothing = chain.add(
                new TxBuilder().spend(new OutputRef(Hash.of(new byte[0]), 0)).build());
        chain.add();
        ForgedBlock afterAGap = chain.add();
        assertKeptUpTo(good, spendsNothing, decoded(good, spendsNothing, afterAGap));
    }

    @Test
    void aBlockThatComesTwiceIsKeptTheFirstTime() {
        ForgedBlock first = chain.add();
        ForgedBlock second = chain.add();
        assertKeptUpTo(second, first, decoded(first, second, first));
    }

    private void assertKeptUpTo(ForgedBlock kept, ForgedBlock named, List<DecodedBlock> batch) {
        assertThatThrownBy(() -> index.writer().appendWhileGood(batch))
                .isInstanceOf(BadBlockException.class)
                .hasMessageStartingWith("block " + named.header().hash());
        assertThat(index.writer().tip().hash()).isEqualTo(kept.header().hash());
    }

    private List<DecodedBlock> decoded(ForgedBlock... blocks) {
        MatchedKeys keys = index.writer().keys();
        return Stream.of(blocks)
                .map(block -> DecodedBlock.of(TestChain.NETWORK.blockReader().read(Span.of(block.cbor())), keys))
                .toList();
    }
}
