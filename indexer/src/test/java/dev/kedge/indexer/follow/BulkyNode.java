package dev.kedge.indexer.follow;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A node whose blocks are as large as mainnet's but quick to index, for tests that need to fill a socket's buffers. */
final class BulkyNode implements AutoCloseable {
    private static final int BLOCK_BYTES = 36_000;

    final TestChain chain = new TestChain();
    final Relay relay;
    private final RelayChain served = new RelayChain();
    private OutputRef coin = chain.fund();

    /** Speaks node-to-node, or node-to-client if a socket is given. It starts with one block. */
    BulkyNode(Path socket) throws IOException {
        long magic = TestChain.NETWORK.magic();
        relay = socket == null ? Relay.onPort(0, served, magic) : Relay.onSocket(socket, served, magic);
        grow(1);
    }

    /** Returns the size of the new blocks in bytes. */
    long grow(int count) {
        List<ForgedBlock> blocks = Stream.generate(this::next).limit(count).toList();
        served.switchTo(0, blocks);
        return blocks.stream().mapToLong(block -> block.cbor().length).sum();
    }

    Hash tip() {
        return chain.tip().header().hash();
    }

    Following following() {
        return new Following(chain.genesis, relay).batchBytes(100_000);
    }

    private ForgedBlock next() {
        ForgedTx tx = new TxBuilder()
                .spend(coin)
                .pay(TestChain.enterprise(1), TestChain.FUND)
                .metadata(
                        BigInteger.ONE,
                        new CborWriter().bytes(new byte[BLOCK_BYTES]).toBytes())
                .build();
        coin = tx.output(0);
        return chain.add(tx);
    }

    @Override
    public void close() throws IOException {
        relay.close();
    }
}
