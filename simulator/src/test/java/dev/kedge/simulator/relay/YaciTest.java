package dev.kedge.simulator.relay;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.yaci.core.model.Block;
import com.bloxbean.cardano.yaci.core.model.BlockHeader;
import com.bloxbean.cardano.yaci.core.model.TransactionBody;
import com.bloxbean.cardano.yaci.core.network.NodeClient;
import com.bloxbean.cardano.yaci.core.network.TCPNodeClient;
import com.bloxbean.cardano.yaci.core.network.UnixSocketNodeClient;
import com.bloxbean.cardano.yaci.core.protocol.Message;
import com.bloxbean.cardano.yaci.core.protocol.blockfetch.BlockfetchAgent;
import com.bloxbean.cardano.yaci.core.protocol.blockfetch.BlockfetchAgentListener;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.messages.Point;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.messages.Tip;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.n2c.LocalChainSyncAgent;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.n2c.LocalChainSyncAgentListener;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.n2n.ChainSyncAgentListener;
import com.bloxbean.cardano.yaci.core.protocol.chainsync.n2n.ChainsyncAgent;
import com.bloxbean.cardano.yaci.core.protocol.handshake.HandshakeAgent;
import com.bloxbean.cardano.yaci.core.protocol.handshake.HandshakeAgentListener;
import com.bloxbean.cardano.yaci.core.protocol.handshake.messages.VersionTable;
import com.bloxbean.cardano.yaci.core.protocol.handshake.util.N2CVersionTableConstant;
import com.bloxbean.cardano.yaci.core.protocol.handshake.util.N2NVersionTableConstant;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An independent client follows the relay, so that our client and our relay do not merely agree with each other. */
class YaciTest {
    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(5));
    private final long magic = generator.genesis().network().magic();
    private final RelayChain chain = new RelayChain();
    private final List<ForgedBlock> blocks = new ArrayList<>();
    private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @Test
    void yaciSeesTheSameBlocksAndRollbacksNodeToNode() throws Exception {
        ChainsyncAgent sync = new ChainsyncAgent(new Point[] {start()});
        BlockfetchAgent fetch = new BlockfetchAgent();
        sync.addListener(new ChainSyncAgentListener() {
            @Override
            public void intersactFound(Tip tip, Point point) {
                sync.sendNextMessage();
            }

            @Override
            public void rollforward(Tip tip, BlockHeader header) {
                fetch.resetPoints(pointOf(header), pointOf(header));
                fetch.sendNextMessage();
            }

            @Override
            public void rollbackward(Tip tip, Point point) {
                seen.add("back to " + point.getHash());
                sync.sendNextMessage();
            }
        });
        fetch.addListener(new BlockfetchAgentListener() {
            @Override
            public void blockFound(Block block) {
                seen.add(describe(block));
                sync.confirmBlock(pointOf(block.getHeader()));
            }

            @Override
            public void readyForNextBatch() {
                sync.sendNextMessage();
            }
        });
        try (Relay relay = Relay.onPort(0, chain, magic)) {
            HandshakeAgent handshake = handshakeThen(N2NVersionTableConstant.v11AndAbove(magic), sync::sendNextMessage);
            followThroughForks(new TCPNodeClient(
                    "127.0.0.1", Integer.parseInt(relay.address().replaceAll(".*:", "")), handshake, sync, fetch));
        }
    }

    @Test
    void yaciSeesTheSameBlocksAndRollbacksNodeToClient(@TempDir Path folder) throws Exception {
        LocalChainSyncAgent sync = new LocalChainSyncAgent(new Point[] {start()});
        sync.addListener(new LocalChainSyncAgentListener() {
            @Override
            public void intersactFound(Tip tip, Point point) {
                sync.sendNextMessage();
            }

            @Override
            public void rollforward(Tip tip, Block block) {
                seen.add(describe(block));
                sync.sendNextMessage();
            }

            @Override
            public void rollbackward(Tip tip, Point point) {
                seen.add("back to " + point.getHash());
                sync.sendNextMessage();
            }
        });
        try (Relay relay = Relay.onSocket(folder.resolve("socket"), chain, magic)) {
            followThroughForks(new UnixSocketNodeClient(
                    relay.address(),
                    handshakeThen(N2CVersionTableConstant.v1AndAbove(magic), sync::sendNextMessage),
                    sync));
        }
    }

    private void followThroughForks(NodeClient client) throws InterruptedException {
        client.start();
        try {
            for (int depth : List.of(0, 1, 2, 20, 1)) {
                if (depth > 0) {
                    generator.undo(depth);
                    blocks.subList(blocks.size() - depth, blocks.size()).clear();
                }
                String fork =
                        "back to " + blocks.get(blocks.size() - 1).header().hash();
                List<ForgedBlock> branch =
                        Stream.generate(generator::next).limit(depth + 30).toList();
                blocks.addAll(branch);
                chain.switchTo(depth, branch);

                assertThat(next()).isEqualTo(fork);
                String line = next();
                // After a rollback yaci intersects again, and is sent that point once more.
                line = line.equals(fork) ? next() : line;
                for (int i = 0; i < branch.size(); i++) {
                    assertThat(i == 0 ? line : next()).isEqualTo(describe(branch.get(i)));
                }
            }
        } finally {
            client.shutdown();
        }
    }

    private String next() throws InterruptedException {
        return requireNonNull(seen.poll(1, TimeUnit.MINUTES), "yaci saw nothing more");
    }

    private Point start() {
        blocks.add(generator.next());
        chain.append(blocks.get(0));
        return new Point(
                blocks.get(0).header().slot(), blocks.get(0).header().hash().hex());
    }

    @SuppressWarnings("rawtypes") // The methods overridden are declared so.
    private static HandshakeAgent handshakeThen(VersionTable versions, Runnable next) {
        // yaci notes its proposal only after sending it, and waits for ever if the answer comes in between.
        CompletableFuture<Boolean> proposalNoted = new CompletableFuture<>();
        HandshakeAgent handshake = new HandshakeAgent(versions) {
            @Override
            public void sendRequest(Message proposal) {
                super.sendRequest(proposal);
                proposalNoted.complete(true);
            }

            @Override
            public Message deserializeResponse(byte[] answer) {
                proposalNoted.join();
                return super.deserializeResponse(answer);
            }
        };
        handshake.addListener(new HandshakeAgentListener() {
            @Override
            public void handshakeOk() {
                next.run();
            }
        });
        return handshake;
    }

    private static Point pointOf(BlockHeader header) {
        return new Point(
                header.getHeaderBody().getSlot(), header.getHeaderBody().getBlockHash());
    }

    private static String describe(Block block) {
        return block.getHeader().getHeaderBody().getBlockHash()
                + block.getTransactionBodies().stream()
                        .map(TransactionBody::getTxHash)
                        .toList();
    }

    private String describe(ForgedBlock block) {
        return block.header().hash().hex()
                + generator.genesis().network().blockReader().read(Span.of(block.cbor())).transactions().stream()
                        .map(Transaction::hash)
                        .toList();
    }
}
