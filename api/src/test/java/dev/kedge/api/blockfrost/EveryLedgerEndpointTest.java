package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.BlockfrostContract;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The routes that only a ledger answers. */
class EveryLedgerEndpointTest extends EndpointChecks {
    private final LedgerChain chain = new PoolStory().chain;

    @BeforeAll
    void load() {
        BlockfrostContract.document();
        // Pool 2 registers once more, with a file for its metadata.
        byte[] terms = chain.state()
                .registeredPool(LedgerChain.pool(2))
                .latest()
                .certificate()
                .cbor()
                .copy();
        byte[] withFile = ArrayUtils.addAll(
                Arrays.copyOf(terms, terms.length - 1), TestChain.hex("8261615820" + "00".repeat(32)));
        chain.add(2, chain.tx(0, tx -> tx.certificate(withFile)));
        blocks.addAll(chain.blocks());
        chain.writeTo(index);
        askEach(
                path -> path.matches(OF_THE_LEDGER),
                Map.of(
                        "/epochs/", List.of(PoolStory.LAST_EPOCH - 1, PoolStory.id(2)),
                        "/pools/", List.of(PoolStory.id(2)),
                        "/accounts/", List.of(TestChain.reward(PoolStory.ABSENT_OWNER))));
    }

    /** The fork undoes the last boundary. */
    @Override
    Genesis genesis() {
        return chain.genesis;
    }

    @Override
    int forkPoint() {
        return blocks.size() - 15;
    }

    @Test
    void anIndexWithNoLedgerRefusesEachAndSaysWhy() {
        try (TestIndex matched = TestIndex.matching(chain.genesis, List.of(TestChain.key(PoolStory.ABSENT_OWNER)))
                        .append(blocks);
                TestIndex partial = new TestIndex()) {
            Header start = blocks.get(20).header();
            partial.writer().startAfter(chain.genesis.network(), start.hash(), start.slot(), false);
            partial.append(blocks.subList(21, blocks.size()));
            assertRefusesEach(matched, "absent");
            assertRefusesEach(partial, "absent");
        }
    }

    @Test
    void aLedgerThatHasFailedACheckGivesNoFigure() {
        try (TestIndex stopped = chain.writeTo(new TestIndex())) {
            ForgedTx wrong = chain.tx(-1, tx -> tx.withdraw(TestChain.reward(PoolStory.SAVER), 1));
            stopped.append(chain.forgeAt(chain.nextSlot(), 1, wrong));
            assertRefusesEach(stopped, "stopped. A withdrawal");
            assertThat(stopped.http()
                            .get(BASE + "/epochs/3")
                            .ok()
                            .get("active_stake")
                            .isNull())
                    .isTrue();
        }
    }

    private void assertRefusesEach(TestIndex other, String state) {
        Stream.concat(
                        requests.values().stream(),
                        Stream.of(
                                BASE + "/accounts/" + TestChain.reward(PoolStory.ABSENT_OWNER),
                                BASE + "/epochs/3/parameters"))
                .forEach(path -> {
                    Http.Answer answer = other.http().get(path);
                    assertThat(answer.status()).as(path).isEqualTo(501);
                    assertThat(answer.body().get("message").asText())
                            .as(path)
                            .contains("needs the ledger, which is " + state);
                });
    }
}
