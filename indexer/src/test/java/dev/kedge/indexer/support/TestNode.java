package dev.kedge.indexer.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.node.NodeAddress;
import dev.kedge.simulator.audit.Ledger;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A simulated node: a generated chain behind a relay. */
public final class TestNode implements AutoCloseable {
    public final ChainGenerator generator;
    public final RelayChain chain = new RelayChain();
    public final List<ForgedBlock> blocks = new ArrayList<>();
    public final Relay relay;
    public final Ledger ledger;

    /** Node-to-node, or node-to-client if a socket is given. */
    public TestNode(ChainShape shape, Path socket) {
        generator = new ChainGenerator(shape);
        ledger = new Ledger(generator);
        long magic = genesis().network().magic();
        try {
            relay = socket == null ? Relay.onPort(0, chain, magic) : Relay.onSocket(socket, chain, magic);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public TestNode(long seed) {
        this(ChainShape.small(seed), null);
    }

    public static NodeAddress addressOf(Relay relay) {
        return NodeAddress.Relay.parse(relay.address())
                .<NodeAddress>map(tcp -> tcp)
                .orElseGet(() -> new NodeAddress.Local(Path.of(relay.address())));
    }

    public Genesis genesis() {
        return generator.genesis();
    }

    public TestNode grow(int count) {
        return fork(0, count);
    }

    /** Replaces the last blocks with this many others. */
    public TestNode fork(int depth, int count) {
        if (depth > 0) {
            generator.undo(depth);
        }
        List<ForgedBlock> branch =
                Stream.generate(generator::next).limit(count).map(ledger::add).toList();
        blocks.subList(blocks.size() - depth, blocks.size()).clear();
        blocks.addAll(branch);
        chain.switchTo(depth, branch);
        return this;
    }

    public Header tip() {
        return blocks.get(blocks.size() - 1).header();
    }

    /** The tables of an index that never saw any other block than those now on the chain. */
    public Map<String, String> cleanTables() {
        try (TestWriter clean = new TestWriter()) {
            clean.writer().startAtGenesis(genesis(), false);
            return clean.append(blocks).tables();
        }
    }

    /** Returns once the index has reached this node's tip. */
    public Follower followedBy(TestWriter index) {
        Follower follower = Following.of(this).into(index);
        Following.awaitTip(index.url, tip().hash());
        return follower;
    }

    /** Waits until the index has this node's tip, and checks that it then holds what a clean one would. */
    public void awaitCopyIn(TestWriter index) {
        Following.awaitTip(index.url, tip().hash());
        assertThat(index.tables()).isEqualTo(cleanTables());
    }

    @Override
    public void close() throws IOException {
        relay.close();
    }
}
