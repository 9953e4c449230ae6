package dev.kedge.api.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.node.LocalNode;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.StoredAccount;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins what the index says of an account with its rewards, from the ledger or else from the node, both as of one block. At two
 * different blocks, a withdrawal would count twice or not at all.
 */
public record RewardSource(NodeGateway gateway) {
    /** A node and an index get each block within a moment of each other. */
    private static final int TRIES = 10;

    private static final Duration BETWEEN_TRIES = Duration.ofMillis(200);

    /**
     * What one snapshot says of an account.
     *
     * @param hidden whether the access rules make it look like one that the chain has never named
     * @param byLedger its rewards, or null if the index has no ledger to tell them
     */
    public record Reading<T>(
            T fromIndex,
            Credential staker,
            boolean hidden,
            Point block,
            boolean belowTip,
            @Nullable BigInteger byLedger) {
        public static <T> Reading<T> of(
                T fromIndex, Credential staker, boolean hidden, Snapshot snapshot, BlockRef until) {
            BigInteger byLedger = LedgerAt.find(snapshot, until)
                    .map(ledger -> BigInteger.valueOf(hidden ? 0 : StoredAccount.balanceOf(ledger, staker)))
                    .orElse(null);
            return new Reading<>(fromIndex, staker, hidden, until.point(), !until.equals(snapshot.tip()), byLedger);
        }
    }

    /** With no ledger, the rewards are null if there is no node either, or the block is too old for it. */
    public record Joined<T>(T fromIndex, @Nullable BigInteger rewards) {}

    /** It reads again if the node cannot answer for the block of the last reading. */
    public <T> Joined<T> join(Caller caller, Supplier<Reading<T>> read) {
        Reading<T> first = read.get();
        return first.byLedger() == null && gateway.hasNode()
                ? gateway.ask(caller, node -> join(node, first, read))
                : new Joined<>(first.fromIndex(), first.byLedger());
    }

    private <T> Joined<T> join(LocalNode node, Reading<T> first, Supplier<Reading<T>> read)
            throws InterruptedException {
        Reading<T> reading = first;
        for (int tried = 1; ; tried++) {
            LocalNode.Rewards answer = node.rewards(reading.staker(), reading.block());
            if (answer instanceof LocalNode.Rewards.Known known) {
                return new Joined<>(reading.fromIndex(), reading.hidden() ? BigInteger.ZERO : known.lovelace());
            }
            if (answer instanceof LocalNode.Rewards.TooOld
                    || (answer instanceof LocalNode.Rewards.AtAnotherBlock && reading.belowTip())) {
                return new Joined<>(reading.fromIndex(), null);
            }
            if (tried == TRIES) {
                throw gateway.unavailable(
                        "cannot answer for block " + reading.block().hash() + ", which the index is at",
                        "Try again once it and the index agree.");
            }
            Thread.sleep(BETWEEN_TRIES.toMillis());
            reading = read.get();
        }
    }
}
