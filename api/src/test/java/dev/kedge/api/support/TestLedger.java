package dev.kedge.api.support;

import dev.kedge.api.node.NodeSettings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.staking.RewardAccount;
import dev.kedge.node.NodeAddress;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.NodeLedger;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A node's socket in front of a ledger that says what a test tells it to. */
public final class TestLedger implements NodeLedger, AutoCloseable {
    public final RelayChain chain = new RelayChain();
    public final Path socket;
    public final List<byte[]> submitted = new CopyOnWriteArrayList<>();
    public volatile Relay relay;
    public volatile Supplier<List<byte[]>> verdict = List::of;
    public volatile long oldestSlot = Point.GENESIS_SLOT;

    private final ScratchFolder folder;
    private final Map<Hash, NodeLedger.State> states = new ConcurrentHashMap<>();
    private volatile NodeLedger.State tip;

    public TestLedger() {
        try {
            folder = ScratchFolder.create("node-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        socket = folder.path().resolve("socket");
        start();
    }

    public void start() {
        try {
            relay = Relay.onSocket(socket, chain, TestChain.NETWORK.magic(), this);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The block becomes the node's tip. */
    public ForgedBlock add(ForgedBlock block, Span parameters, Map<Credential, Long> rewards) {
        Map<Credential, RewardAccount> accounts = new HashMap<>();
        rewards.forEach(
                (staker, lovelace) -> accounts.put(staker, new RewardAccount(null, BigInteger.valueOf(lovelace))));
        long epoch = TestChain.NETWORK.timeline().epochOf(block.header().slot());
        tip = new NodeLedger.State(block.header().point(), ProtocolParameters.decode(epoch, parameters), accounts);
        states.put(block.header().hash(), tip);
        chain.append(block);
        return block;
    }

    public NodeSettings settings(Duration timeout) {
        return new NodeSettings(new NodeAddress.Local(socket), null, timeout);
    }

    @Override
    public NodeLedger.State tip() {
        return tip;
    }

    @Override
    public Optional<NodeLedger.State> at(Point block) {
        return Optional.ofNullable(states.get(block.hash())).filter(any -> !isTooOld(block));
    }

    @Override
    public boolean isTooOld(Point block) {
        return block.slot() < oldestSlot;
    }

    @Override
    public List<byte[]> submit(Span transaction) {
        submitted.add(transaction.copy());
        return verdict.get();
    }

    @Override
    public void close() throws IOException {
        relay.close();
        folder.close();
    }
}
