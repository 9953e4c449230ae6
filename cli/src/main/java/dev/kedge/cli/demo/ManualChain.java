package dev.kedge.cli.demo;

import dev.kedge.api.demo.DemoControls;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.write.IndexWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A development chain that moves only when it is asked to. It writes its blocks to the index itself: a follower would wait for a longer
 * branch where a reset leaves a shorter one, and would offer a dropped transaction again.
 */
public final class ManualChain implements DemoControls.Manual, AutoCloseable {
    /** It is the network's k too, so that a fork or a reset can reach any block. */
    static final int MOST_BLOCKS = 100_000;

    private static final int MOST_EPOCHS = 100;
    private static final String DROPPED =
            "The demo has dropped it: a fork took it, or what it builds on, for good, or it no longer fits the ledger.";

    private final DemoNetwork network;
    private final AtomicLong slotsAhead = new AtomicLong();
    private final List<Hash> dropped = new ArrayList<>();
    private final DevChain chain;
    private final DemoNode node;
    private final IndexWriter writer;
    private final CompletableFuture<Boolean> failure = new CompletableFuture<>();

    /** The index must be empty. It gets the initial funds and one empty block. */
    public ManualChain(DemoNetwork network, long seed, Collection<Address> funded, Path socket, DatabaseUrl index)
            throws IOException {
        this.network = network;
        chain = network.emptyChain(
                seed, funded, () -> network.presentSlot() + slotsAhead.get(), new TransactionLog(dropped::add));
        node = new DemoNode(chain, socket);
        writer = IndexWriter.open(index);
        writer.startAtGenesis(node.genesis(), false);
        writer.append(decoded(List.of(chain.append(network.presentSlot()))));
    }

    public DemoNode node() {
        return node;
    }

    /** Completes only if the index could not take a move of the chain, which leaves the two apart. */
    public CompletableFuture<Boolean> failure() {
        return failure;
    }

    @Override
    public synchronized Hash fund(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        requireRoom(1);
        Hash tx = node.fund(address, lovelace, assets);
        do {
            addBlocks(1);
        } while (chain.isWaiting(tx));
        return tx;
    }

    @Override
    public synchronized void addBlocks(int count) {
        requireRoom(count);
        move(
                0,
                () -> IntStream.range(0, count)
                        .mapToObj(any -> chain.append(nextSlot()))
                        .toList());
    }

    @Override
    public synchronized void fork(int depth, boolean dropsTransactions) {
        if (depth > height()) {
            throw new Problem(
                    Problem.Code.INVALID_BODY,
                    "The chain has " + Plural.of(height(), "block")
                            + " after its first, and a fork can replace no more. Add blocks first, or give a smaller `depth`.");
        }
        move(depth, () -> chain.replace(depth, dropsTransactions));
    }

    @Override
    public synchronized void advanceSlots(long slots) {
        if (slots > (long) MOST_EPOCHS * network.epochLength()) {
            throw new Problem(
                    Problem.Code.INVALID_BODY, "That is over " + MOST_EPOCHS + " epochs. Advance in smaller steps.");
        }
        advanceTo(nextSlot() - 1 + slots, slots >= network.epochLength());
    }

    @Override
    public synchronized void advanceEpochs(int epochs) {
        Timeline timeline = node.genesis().network().timeline();
        advanceTo(timeline.firstSlotOf(timeline.epochOf(nextSlot() - 1) + epochs), true);
    }

    @Override
    public synchronized void reset() {
        int depth = height();
        move(depth, () -> {
            chain.rewind(depth);
            slotsAhead.set(0);
            writer.forgetSent();
            return List.of();
        });
    }

    @Override
    public synchronized void close() throws IOException {
        try (node) {
            writer.close();
        }
    }

    /** @param withBlocksOnTheWay without them no pool earns a reward, and nobody votes */
    private void advanceTo(long target, boolean withBlocksOnTheWay) {
        long step = network.slotsBetweenBlocks();
        requireRoom(2 + (target - nextSlot()) / step + 1);
        move(0, () -> {
            List<ForgedBlock> blocks = new ArrayList<>();
            for (long slot = nextSlot(); withBlocksOnTheWay && slot < target; slot += blocks.size() == 1 ? 1 : step) {
                chain.callVoters();
                blocks.add(chain.append(slot));
            }
            blocks.add(chain.append(target));
            slotsAhead.set(Math.max(0, target - network.presentSlot()));
            return blocks;
        });
    }

    /** The supplier moves the chain: it takes this many blocks away, and gives those that it has added. */
    private void move(int depth, Supplier<List<ForgedBlock>> branch) {
        try {
            List<DecodedBlock> blocks = decoded(branch.get());
            if (depth == 0) {
                writer.append(blocks);
            } else {
                writer.switchTo(writer.read(stored -> stored.below(depth)).orElseThrow(), depth, blocks);
            }
            if (!dropped.isEmpty()) {
                writer.dropPending(dropped, DROPPED);
                dropped.clear();
            }
        } catch (RuntimeException e) {
            failure.completeExceptionally(e);
            throw e;
        }
    }

    private List<DecodedBlock> decoded(List<ForgedBlock> blocks) {
        BlockReader reader = node.genesis().network().blockReader();
        return blocks.stream()
                .map(block -> DecodedBlock.of(reader.read(Span.of(block.cbor()))))
                .toList();
    }

    private void requireRoom(long blocks) {
        if (height() + blocks >= MOST_BLOCKS) {
            throw new Problem(
                    Problem.Code.TOO_LARGE, "The demo's chain has room for " + MOST_BLOCKS + " blocks. Reset it.");
        }
    }

    private int height() {
        return (int) chain.blocks().tip().height();
    }

    private long nextSlot() {
        return Math.max(chain.tipSlot() + 1, network.presentSlot() + slotsAhead.get());
    }
}
