package dev.kedge.indexer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.upgrade.Upgrade;
import dev.kedge.store.verify.Verifier;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pruned index follows from its chain and its last pruned block, however it got there. */
class PruningTest {
    private static final int K = 20;

    private final TestNode node = new TestNode(ChainShape.small(8).withEpochLength(300), null).grow(90);
    private final TestWriter index = new TestWriter();

    @AfterEach
    void close() throws IOException {
        index.close();
        node.close();
    }

    @Test
    void pruningBlockByBlockThroughForksLeavesWhatOneStepDoes() {
        index.writer().startAtGenesis(node.genesis(), false);
        index.append(node.blocks).writer().pruner().keep(Duration.ZERO);
        for (int round = 0; round < 12; round++) {
            index.writer().pruner().stepIfDue();
            int depth = round == 6 ? K : round % 3;
            Hash fork = node.blocks.get(node.blocks.size() - depth - 1).header().hash();
            node.fork(depth, depth + 1);
            index.switchTo(fork, node.blocks.subList(node.blocks.size() - depth - 1, node.blocks.size()));
        }
        index.writer().pruner().finish();
        assertWhollyVerified(index);
        assertSameAsOneStep();
    }

    @Test
    void soDoesAFirstSyncThatPrunesAsItGoes() {
        index.writer().startAtGenesis(node.genesis(), true);
        index.writer().pruner().keep(Duration.ZERO);
        for (int from = 0; from < node.blocks.size(); from += 15) {
            index.append(node.blocks.subList(from, from + 15)).writer().pruner().catchUp();
        }
        index.assertSound();
        index.writer().firstSync().end();
        assertWhollyVerified(index);
        assertSameAsOneStep();
    }

    @Test
    void soDoesAFollower() throws InterruptedException {
        try (Follower follower = Following.of(node).keeping(Duration.ZERO).into(index)) {
            Following.awaitTip(index.url, node.tip().hash());
            node.fork(3, 8);
            Following.eventually(() -> index.prunedSlot() == slotBelowTheTip(K));
        }
        assertSameAsOneStep();
    }

    @Test
    void itKeepsTheTimeThatItIsToldToAndNeverFewerThanKBlocks() {
        load(index);
        Duration kept = Duration.ofSeconds(node.tip().slot() - slotBelowTheTip(40));
        index.writer().pruner().keep(kept);
        index.writer().pruner().finish();
        assertThat(index.prunedSlot()).isEqualTo(slotBelowTheTip(41));
        index.writer().pruner().keep(Duration.ofSeconds(1));
        index.writer().pruner().finish();
        assertThat(index.prunedSlot()).isEqualTo(slotBelowTheTip(K));
    }

    @Test
    void aRollbackReachesTheLastPrunedBlockAndNoFurther() {
        load(index).pruneTo(slotBelowTheTip(K));
        Map<String, String> before = index.tables();
        assertThatThrownBy(() -> index.rollBackTo(node.blocks.get(68).header().hash()))
                .hasMessageContaining(
                        "pruned up to height " + node.blocks.get(69).header().height());
        assertThat(index.tables()).isEqualTo(before);

        index.rollBackTo(node.blocks.get(69).header().hash());
        assertWhollyVerified(index);
        index.append(node.blocks.subList(70, 90));
        assertSameAsOneStep();
    }

    @Test
    void aReplayStartsFromWhatThePrunedBlocksLeftAndMendsWhatCameAfter() throws InterruptedException {
        load(index).pruneTo(slotBelowTheTip(40));
        index.sweep();
        Map<String, String> before = index.tables();
        index.execute(
                "UPDATE tx SET fee = 1 WHERE position >> 20 > (SELECT slot FROM pruned); DELETE FROM block_total WHERE slot > (SELECT slot FROM pruned)");
        index.closeWriter();
        new Upgrade(index.url, OptionalLong.empty(), TestWriter.A_FEW_BLOCKS).rebuild(node.genesis());
        index.sweep();
        assertThat(index.tables()).isEqualTo(before);
        TestWriter.assertLedgerFollows(index.url);
        assertWhollyVerified(index);
    }

    @Test
    void pruningWaitsForWhoeverNeedsThePast() throws SQLException {
        load(index);
        try (Connection verifying = index.url.connect()) {
            SessionLock.PAST.share(verifying);
            index.pruneTo(slotBelowTheTip(K));
            assertThat(index.prunedSlot()).isEqualTo(PrunedTo.NOTHING);
        }
        Following.eventually(() -> {
            index.pruneTo(slotBelowTheTip(K));
            return index.prunedSlot() == slotBelowTheTip(K);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMatchedOrPartialIndexCanBePrunedToo(boolean matched) {
        Header start = node.blocks.get(9).header();
        if (matched) {
            index.writer().match(MatchedKeys.of(List.of(node.generator.cast().busiestKey())));
            load(index);
        } else {
            index.writer().startAfter(node.genesis().network(), start.hash(), start.slot(), false);
            index.append(node.blocks.subList(10, 90));
        }
        String before = index.tables().get("tx_cbor");
        index.pruneTo(slotBelowTheTip(K));
        assertThat(index.tables().get("tx_cbor")).isNotEqualTo(before);
        assertWhollyVerified(index);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DELETE FROM named_tx | has left its hash
            DELETE FROM tx_cbor WHERE position = (SELECT min(position) FROM utxo WHERE position > 0) | has its bytes
            DELETE FROM utxo WHERE position = (SELECT min(position) FROM utxo WHERE position > 0) | Each output is stored once
            DELETE FROM history | Histories hold exactly
            """)
    void verifyFindsDamageOnBothSidesOfTheLastPrunedBlock(String damage, String invariant) {
        load(index).pruneTo(slotBelowTheTip(K));
        index.execute(damage);
        assertThat(Verifier.run(index.url, (checked, inAll) -> {}))
                .anyMatch(check -> check.breaches() > 0 && check.invariant().contains(invariant));
    }

    private TestWriter load(TestWriter into) {
        into.writer().startAtGenesis(node.genesis(), false);
        return into.append(node.blocks);
    }

    private long slotBelowTheTip(int blocks) {
        return node.blocks.get(node.blocks.size() - 1 - blocks).header().slot();
    }

    private void assertSameAsOneStep() {
        try (TestWriter other = new TestWriter()) {
            Map<String, String> whole = load(other).tables();
            other.pruneTo(slotBelowTheTip(K));
            Stream.of(index, other).forEach(TestWriter::sweep);
            Map<String, String> pruned = other.tables();
            assertThat(index.tables()).isEqualTo(pruned);
            assertThat(List.of(
                            "tx",
                            "tx_cbor",
                            "tx_input",
                            "history",
                            "output_life",
                            "output_spender",
                            "received",
                            "preimage",
                            "tx_order",
                            "policy_payment"))
                    .allSatisfy(table ->
                            assertThat(countOf(pruned, table)).as(table).isLessThan(countOf(whole, table)));
        }
        TestWriter.assertLedgerFollows(index.url);
    }

    private static int countOf(Map<String, String> tables, String table) {
        return Integer.parseInt(tables.get(table).replaceFirst(" .*", ""));
    }

    private static void assertWhollyVerified(TestWriter index) {
        assertThat(Verifier.run(index.url, 25, (checked, inAll) -> {}))
                .allSatisfy(check -> assertThat(check.checked() && check.breaches() == 0)
                        .as("%s", check)
                        .isTrue());
    }
}
