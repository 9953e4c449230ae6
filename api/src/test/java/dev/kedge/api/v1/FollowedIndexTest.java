package dev.kedge.api.v1;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.Following.tipOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.follow.Since;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the API says while a follower writes under it. */
class FollowedIndexTest {
    private final TestIndex index = new TestIndex();
    private final TestNode node = new TestNode(1);

    @AfterEach
    void close() throws IOException {
        try (index;
                node) {
            index.assertSound();
        }
    }

    @Test
    void anotherBlockInTheSameSlotAndHeightReplacesTheOldOne() throws Exception {
        Header old = node.grow(5).tip();
        try (Follower follower = node.followedBy(index)) {
            ForgedBlock rival = BlockForge.forge(node.blocks.get(3).header(), old.slot(), List.of(), 7, 10);
            node.blocks.set(4, rival);
            node.chain.switchTo(1, List.of(rival));
            node.awaitCopyIn(index);
            assertThat(index.http().get("/v1/blocks?until=" + old.hash()).code())
                    .isEqualTo("rolled_back");

            // That block is empty, and a valid target.
            ForgedBlock next = BlockForge.forge(rival.header(), old.slot() + 1, List.of(), 8, 10);
            node.chain.append(next);
            awaitTip(index.url, next.header().hash());
            node.blocks.add(BlockForge.forge(rival.header(), old.slot() + 2, List.of(), 9, 10));
            node.chain.switchTo(1, node.blocks.subList(5, 6));
            node.awaitCopyIn(index);
        }
    }

    @Test
    void aBlockThatEveryNodeSendsAndNoneCanBeRightTurnsHealthRed() throws Exception {
        ForgedTx spendsNothing =
                new TxBuilder().spend(new OutputRef(Hash.of(new byte[0]), 0)).build();
        node.chain.append(BlockForge.forge(node.grow(5).tip(), node.tip().slot() + 1, List.of(spendsNothing), 0, 10));
        try (Follower follower = node.followedBy(index)) {
            eventually(() -> index.http().whyNotReady().contains("is not an unspent output"));
        }
    }

    @Test
    void aForkDeeperThanKNeedsForce() throws Exception {
        node.grow(40).followedBy(index).close();
        try (TestNode other = new TestNode(1).grow(20).fork(1, 30)) {
            try (Follower follower = Following.of(other).into(index)) {
                eventually(() -> index.http().whyNotReady().contains("--force"));
                assertThat(tipOf(index.url)).contains(node.tip().hash());
            }
            try (Follower follower = Following.of(other).forced().into(index)) {
                other.awaitCopyIn(index);
                assertThat(index.http().get("/v1/tip").ok().at("/sync/state").asText())
                        .isNotEqualTo("stopped");
            }
        }
    }

    @Test
    void healthTurnsRedByTheTipsAgeWhateverStoppedTheWriter() throws Exception {
        ChainShape shape = ChainShape.small(1)
                .withStart(Instant.ofEpochSecond(Instant.now().getEpochSecond() - 3_600));
        try (TestNode live = new TestNode(shape, null);
                Follower follower = live.grow(3).followedBy(index)) {
            assertThat(index.http().get("/health/ready").body().get("detail").asText())
                    .contains("The last block is from");
            live.chain.append(live.generator.next(3_599));
            eventually(() -> index.http().get("/health/ready").status() == 200);
        }
    }

    @Test
    void anUnknownEraStopsIndexingAfterTheLastKnownBlock() throws Exception {
        Header last = node.grow(5).tip();
        ForgedBlock next = node.generator.next();
        next.cbor()[1] = 9;
        node.chain.append(next);
        try (Follower follower = Following.of(node).into(index)) {
            eventually(() -> index.http().whyNotReady().contains("Upgrade Kedge"));
            assertThat(index.http().walk("/v1/blocks", "/hash"))
                    .hasSize(5)
                    .endsWith(last.hash().hex());
        }
    }

    @Test
    void sinceStartsMidChainAndTheApiSaysWhatIsNotCovered() throws Exception {
        Header start = node.grow(30).blocks.get(19).header();
        try (Follower follower =
                Following.of(node).since(new Since.After(start.point())).into(index)) {
            awaitTip(index.url, node.tip().hash());
        }
        JsonNode tip = index.http().get("/v1/tip").ok();
        assertThat(List.of(
                        tip.get("partial").asBoolean(),
                        tip.at("/indexedFrom/height").asInt()))
                .containsExactly(true, 20);
        assertThat(index.http().walk("/v1/blocks?after=" + start.hash())).hasSize(10);
        String covered = "?limit=1000&fromSlot=" + tip.at("/indexedFrom/slot");
        assertThat(Stream.of(
                                "blocks",
                                "blocks" + covered,
                                "addresses" + covered,
                                "transactions" + covered + "&address="
                                        + node.generator.cast().busiestAddress())
                        .map(list -> index.http()
                                .get("/v1/" + list)
                                .ok()
                                .get("complete")
                                .asBoolean()))
                .containsExactly(false, true, false, false);
    }

    @Test
    void sinceTipSurvivesAForkThatUndoesTheBlockItStartedAfter() throws Exception {
        try (Follower follower =
                Following.of(node.grow(10)).since(new Since.NodesTip()).into(index)) {
            eventually(() -> Sessions.read(index.url, StoredOrigin::read).isPresent());
            assertThat(index.http().get("/v1/blocks").code()).isEqualTo("not_ready");
            awaitTip(index.url, node.grow(2).tip().hash());
            String cursor = index.http()
                    .get("/v1/blocks?limit=1")
                    .ok()
                    .get("nextCursor")
                    .asText();

            awaitTip(index.url, node.fork(4, 5).tip().hash());
            assertThat(index.http().walk("/v1/blocks", "/height")).containsExactly("8", "9", "10", "11", "12");
            Http.Answer answer = index.http().get("/v1/blocks?cursor=" + cursor);
            assertThat(List.of(answer.code(), answer.body().get("forkPoint").isNull()))
                    .containsExactly("rolled_back", true);
        }
    }
}
