package dev.kedge.indexer.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.wire.Points;
import dev.kedge.indexer.support.TestChain;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class NodeProgressTest {
    private static final Network MAINNET = PublicNetwork.MAINNET.genesis().network();
    private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");

    @Test
    void aNodeNearTheChainsClockIsSyncedAtOnce() {
        long anHourAgo = MAINNET.timeline().lastSlotBy(NOW.minusSeconds(3_600));
        long aDayAgo = MAINNET.timeline().lastSlotBy(NOW.minusSeconds(86_400));

        assertThat(new NodeProgress(MAINNET, 0, tip(anHourAgo, 13_000_000), NOW).isSynced(NOW, true))
                .isTrue();
        assertThat(new NodeProgress(MAINNET, 0, tip(aDayAgo, 13_000_000), NOW).isSynced(NOW, true))
                .isFalse();
    }

    @Test
    void aNodeThatHasNoBlockYetIsWaitedFor() {
        NodeProgress node = new NodeProgress(MAINNET, 0, new BlockRef(Points.ORIGIN, -1), NOW);

        assertThat(node.isSynced(NOW.plusSeconds(86_400), true)).isFalse();
    }

    @Test
    void aNewNodesFirstFewBlocksDoNotPassForTheWholeChain() {
        NodeProgress node = new NodeProgress(MAINNET, 0, new BlockRef(Points.ORIGIN, -1), NOW);
        node.hear(tip(20, 20), NOW.plusSeconds(30));

        assertThat(node.isSynced(NOW.plusSeconds(629), true)).isFalse();
        assertThat(node.isSynced(NOW.plusSeconds(630), true)).isTrue();
    }

    @Test
    void aSyncingNodeMayRestart() {
        NodeProgress before = new NodeProgress(MAINNET, 0, tip(1_000, 1_000), NOW);
        before.hear(tip(2_000, 2_000), NOW);
        NodeProgress again = new NodeProgress(MAINNET, 0, tip(2_000, 2_000), NOW).after(before);

        assertThat(again.isSynced(NOW.plusSeconds(599), true)).isFalse();
    }

    @Test
    void aSyncingNodeMayStallForMinutes() {
        NodeProgress node = new NodeProgress(MAINNET, 0, tip(10, 10), NOW);
        for (int minute = 1; minute <= 60; minute++) {
            node.hear(tip(200L * minute, 200L * minute), NOW.plusSeconds(60L * minute));
            assertThat(node.isSynced(NOW.plusSeconds(60L * minute + 59), true)).isFalse();
        }

        assertThat(node.isSynced(NOW.plusSeconds(3_600 + 599), true)).isFalse();
        assertThat(node.isSynced(NOW.plusSeconds(3_600 + 600), true)).isTrue();
    }

    @Test
    void aReplayThatStandsStillIsServedAfterAWaitThatFollowsItsLength() {
        NodeProgress whole = new NodeProgress(MAINNET, 0, tip(10_000_000, 4_700_000), NOW);
        NodeProgress lastBlocks = new NodeProgress(MAINNET, 9_999_000, tip(10_000_000, 4_700_000), NOW);

        assertThat(whole.isSynced(NOW.plusSeconds(99), true)).isFalse();
        assertThat(whole.isSynced(NOW.plusSeconds(100), true)).isTrue();
        assertThat(whole.isSynced(NOW.plusSeconds(100), false)).isFalse();
        assertThat(lastBlocks.isSynced(NOW.plusSeconds(1), true)).isTrue();
    }

    @Test
    void aPrivateNetworkWithAnOldClockIsServedWhileItGrows() {
        NodeProgress node = new NodeProgress(TestChain.NETWORK, 0, tip(40_000, 2_000), NOW);
        node.hear(tip(40_200, 2_010), NOW.plusSeconds(1));

        assertThat(node.isSynced(NOW.plusSeconds(1), true)).isTrue();
    }

    private static BlockRef tip(long slot, long height) {
        return new BlockRef(new Point(slot, Hash.of(new byte[0])), height);
    }
}
