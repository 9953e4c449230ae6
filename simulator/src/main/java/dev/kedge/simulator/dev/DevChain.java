package dev.kedge.simulator.dev;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.staking.RewardAccount;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.NodeLedger;
import dev.kedge.simulator.relay.RelayChain;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * A generated chain that also takes its users' transactions, and forks when it is told to. It has no clock of its own.
 * It is safe from any thread.
 */
public final class DevChain implements NodeLedger {
    /** A chain that forks by itself undoes no more blocks. */
    public static final int DEEPEST_FORK = 2;

    private static final int MOST_BLOCKS_HELD_BACK = 3;

    /** Hears what becomes of the users' transactions. */
    public interface Listener {
        void included(Hash tx, Header block);

        /** It may be in the new branch, unless it is held back for some blocks after that. */
        void undone(Hash tx, Header block, int heldBackBlocks);

        /** It expired, lost an input or stopped fitting the ledger while it waited, or a fork has taken it for good. */
        void dropped(Hash tx);
    }

    /** The outputs are the users' alone, so their transactions never spend what the simulated wallets do. */
    private record Link(
            Header header, Map<OutputRef, Output> outputs, State state, List<DevMempool.Entry> transactions) {}

    private final ChainShape shape;
    private final List<Genesis.Fund> funds;
    private final ChainGenerator generator;
    private final Genesis genesis;
    private final RelayChain served = new RelayChain();
    private final List<Link> recent = new ArrayList<>();
    private final DevMempool mempool;
    private final Faucet faucet = new Faucet();
    private final LongSupplier presentSlot;
    private final Random random;
    private final Listener listener;

    /** The funds are outputs that the chain starts with, beside the generator's own. */
    public DevChain(
            ChainShape shape, String name, List<Genesis.Fund> funds, LongSupplier presentSlot, Listener listener) {
        this.shape = shape;
        this.funds = funds;
        generator = new ChainGenerator(shape, funds);
        Genesis made = generator.genesis();
        Network network = made.network();
        genesis = new Genesis(
                new Network(
                        name,
                        network.magic(),
                        network.genesisHash(),
                        network.addressNetworkId(),
                        network.securityParameter(),
                        network.timeline()),
                made.funds(),
                made.staking(),
                made.parameters(),
                made.ledger());
        Header origin = genesis.block().header();
        recent.add(new Link(origin, DevMempool.outputsOf(funds), stateAt(origin), List.of()));
        mempool = new DevMempool(genesis.network(), generator.ledger(), last().outputs());
        this.presentSlot = presentSlot;
        this.listener = listener;
        random = new Random(shape.seed());
    }

    public Genesis genesis() {
        return genesis;
    }

    /** Writes a node's configuration with its genesis files, and returns its path. */
    public Path writeConfig(Path folder) {
        return ChainFiles.writeConfig(folder, shape, funds);
    }

    public Cast cast() {
        return generator.cast();
    }

    /** What a relay is to serve. */
    public RelayChain blocks() {
        return served;
    }

    public synchronized long tipSlot() {
        return last().header().slot();
    }

    /** Whether the next block would put a transaction that was never undone out of the reach of forks. */
    public synchronized boolean isLastChanceToUndo() {
        return recent.size() > DEEPEST_FORK
                && recent.get(recent.size() - DEEPEST_FORK).transactions().stream()
                        .anyMatch(entry -> !entry.undone());
    }

    /**
     * Replaces the last blocks with one more than that, the last of which is in this slot. With a depth of 0, it adds a block. Half of
     * the undone transactions are held back for some blocks.
     */
    public synchronized void advance(long slot, int depth) {
        long branchHeight = last().header().height() + 1;
        List<DevMempool.Entry> returning = new ArrayList<>();
        undo(depth, (entry, block) -> {
            int heldBack = random.nextBoolean() ? 1 + random.nextInt(MOST_BLOCKS_HELD_BACK) : 0;
            returning.add(new DevMempool.Entry(entry.submitted(), true, heldBack == 0 ? 0 : branchHeight + heldBack));
            listener.undone(entry.tx().hash(), block, heldBack);
        });
        mempool.putBack(returning);
        List<ForgedBlock> branch = new ArrayList<>();
        for (long each = slot - depth; each <= slot; each++) {
            long height = last().header().height() + 1;
            // A block before the newest of a branch was made before any new transaction came.
            boolean isNewest = each == slot;
            branch.add(forge(each, entry -> entry.undone() ? entry.fromHeight() <= height : isNewest));
        }
        serve(depth, branch);
    }

    /** Adds a block with all that waits. */
    public synchronized ForgedBlock append(long slot) {
        return serve(0, List.of(forge(slot, any -> true))).get(0);
    }

    /** Replaces the last blocks with ones in the same slots that have none of the users' transactions. Those wait again, or are dropped. */
    public synchronized List<ForgedBlock> replace(int depth, boolean drops) {
        List<Long> slots = recent.subList(recent.size() - depth, recent.size()).stream()
                .map(link -> link.header().slot())
                .toList();
        List<DevMempool.Entry> undone = new ArrayList<>();
        undo(depth, (entry, block) -> {
            undone.add(entry);
            listener.undone(entry.tx().hash(), block, 0);
        });
        if (drops) {
            undone.forEach(entry -> listener.dropped(entry.tx().hash()));
        } else {
            mempool.putBack(undone);
        }
        return serve(
                depth, slots.stream().map(slot -> forge(slot, any -> false)).toList());
    }

    /** Takes the last blocks away, and forgets their transactions and all that waits. */
    public synchronized void rewind(int depth) {
        undo(depth, (entry, block) -> {});
        mempool.clear();
        serve(depth, List.of());
    }

    /** Makes a payment wait for a block. The chain must have started with the {@link Faucet#FUND}. */
    public synchronized Hash give(List<Faucet.Gift> gifts) {
        return mempool.add(
                unspent -> faucet.pay(gifts, unspent, generator.ledger().state().parameters()), tipSlot() + 1);
    }

    public synchronized boolean isWaiting(Hash tx) {
        return mempool.has(tx);
    }

    /** In the next block, the simulated voters cast all the votes that they owe. */
    public synchronized void callVoters() {
        generator.callVoters();
    }

    @Override
    public synchronized State tip() {
        return last().state();
    }

    @Override
    public synchronized Optional<State> at(Point block) {
        return recent.stream()
                .filter(link -> link.header().point().equals(block))
                .findFirst()
                .map(Link::state);
    }

    @Override
    public synchronized boolean isTooOld(Point block) {
        return block.slot() < recent.get(0).header().slot();
    }

    @Override
    public synchronized List<byte[]> submit(Span transaction) {
        return mempool.add(SubmittedTx.decode(transaction), Math.max(presentSlot.getAsLong(), tipSlot() + 1))
                .all();
    }

    private void undo(int depth, BiConsumer<DevMempool.Entry, Header> eachUndone) {
        generator.undo(depth);
        List<Link> undone = recent.subList(recent.size() - depth, recent.size());
        undone.forEach(link -> link.transactions().forEach(entry -> eachUndone.accept(entry, link.header())));
        undone.clear();
    }

    private List<ForgedBlock> serve(int depth, List<ForgedBlock> branch) {
        served.switchTo(depth, branch);
        mempool.rebase(last().outputs(), tipSlot() + 1)
                .forEach(entry -> listener.dropped(entry.tx().hash()));
        recent.subList(0, Math.max(0, recent.size() - 1 - shape.securityParameter()))
                .clear();
        return branch;
    }

    private ForgedBlock forge(long slot, Predicate<DevMempool.Entry> wanted) {
        Map<OutputRef, Output> outputs = mempool.isEmpty() ? last().outputs() : new HashMap<>(last().outputs());
        List<DevMempool.Entry> taken = new ArrayList<>();
        ForgedBlock block = generator.next(slot, () -> {
            taken.addAll(mempool.take(outputs, slot, wanted));
            return taken.stream().map(DevMempool.Entry::pieces).toList();
        });
        recent.add(new Link(block.header(), outputs, stateAt(block.header()), taken));
        taken.stream()
                .filter(entry -> !Faucet.hasMade(entry.submitted()))
                .forEach(entry -> listener.included(entry.tx().hash(), block.header()));
        return block;
    }

    /** Copies what the socket answers from, since the ledger moves on. */
    private State stateAt(Header tip) {
        LedgerState ledger = generator.ledger().state();
        Map<Integer, Credential> pools = new HashMap<>();
        ledger.book(Book.POOLS).forEach((id, pool) -> pools.put(pool.number(), id));
        Accounts all = ledger.accounts();
        Map<Credential, RewardAccount> registered = new HashMap<>();
        for (int account : all.select(all::isRegistered)) {
            registered.put(
                    all.credential(account),
                    new RewardAccount(pools.get(all.pool(account)), BigInteger.valueOf(all.balance(account))));
        }
        return new State(tip.point(), ledger.parameters(), registered);
    }

    private Link last() {
        return recent.get(recent.size() - 1);
    }
}
