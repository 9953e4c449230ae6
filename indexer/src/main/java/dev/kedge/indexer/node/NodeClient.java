package dev.kedge.indexer.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.BlockFetch;
import dev.kedge.cardano.wire.ChainSync;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.WireHeader;
import dev.kedge.indexer.decode.ParallelDecoder;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.NodeLink;
import dev.kedge.node.PeerException;
import dev.kedge.node.Timeouts;
import dev.kedge.store.decoded.DecodedBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Follows one node's chain. A local node sends whole blocks; a relay sends headers, whose blocks are fetched in ranges. */
public final class NodeClient implements AutoCloseable {
    /** Unanswered requests at once. A node's own client goes up to 300. */
    private static final int PIPELINE = 200;

    /** Takes the events, and may make the client wait. */
    public interface Listener {
        void on(ChainEvent event) throws InterruptedException;
    }

    private final NodeLink link;
    private final BlockReader reader;
    private final Timeouts timeouts;
    private final MatchedKeys keys;
    private final MiniProtocol chainSync;
    private final List<Header> headers = new ArrayList<>();
    private int unanswered;
    private long blocksToTip;

    public NodeClient(NodeAddress node, Network network, Timeouts timeouts, MatchedKeys keys)
            throws InterruptedException {
        this.keys = keys;
        this.link = NodeLink.open(node, network, timeouts);
        this.reader = network.blockReader();
        this.timeouts = timeouts;
        this.chainSync = node instanceof NodeAddress.Local ? MiniProtocol.LOCAL_CHAIN_SYNC : MiniProtocol.CHAIN_SYNC;
    }

    public ChainSync.Intersect intersect(List<Point> points) throws InterruptedException {
        link.send(chainSync, new ChainSync.FindIntersect(points).encode());
        if (receive(false) instanceof ChainSync.Intersect answer
                && (answer.point() == null || points.stream().anyMatch(point -> point.isSameAs(answer.point())))) {
            return answer;
        }
        throw new PeerException("did not answer with one of the points offered");
    }

    /** Passes on every move from the intersection on. It ends only by throwing. */
    public void stream(Listener listener) throws InterruptedException {
        try (ParallelDecoder<ChainEvent> events = new ParallelDecoder<>(listener::on)) {
            events.feed(() -> receiveForEver(events));
        }
    }

    /** How long the node has given no sign of life. Safe from any thread. */
    public Duration quiet() {
        return link.quiet();
    }

    @Override
    public void close() {
        link.close();
    }

    private void receiveForEver(ParallelDecoder<ChainEvent> events) throws InterruptedException {
        for (boolean atTip = false; ; ) {
            if (atTip || blocksToTip <= 0) {
                // A bad block must not wait for the next one to be found out.
                events.finish();
            }
            if (unanswered == 0) {
                request();
            }
            ChainSync reply = receive(atTip);
            atTip = reply instanceof ChainSync.AwaitReply && !atTip;
            if (reply instanceof ChainSync.RollForward forward) {
                unanswered--;
                rollForward(forward, events);
            } else if (reply instanceof ChainSync.RollBackward backward) {
                unanswered--;
                rollBackward(backward, events);
            } else if (!atTip) {
                throw new PeerException("sent a chain-sync message out of turn");
            } else if (!headers.isEmpty()) {
                // The node has fewer blocks than its tip promised.
                Header last = headers.get(headers.size() - 1);
                fetch(new BlockRef(last.point(), last.height()), events);
            }
        }
    }

    // The specification sets no limits for a local client, whose node may be busy with its ledger.
    private ChainSync receive(boolean atTip) throws InterruptedException {
        Duration prompt = chainSync == MiniProtocol.CHAIN_SYNC ? timeouts.reply() : timeouts.fetch();
        return ChainSync.decode(link.receive(chainSync, atTip ? timeouts.nextBlock() : prompt));
    }

    /** Asks for as many as the node is known to have, and at the tip for one. */
    private void request() throws InterruptedException {
        CborWriter requests = new CborWriter();
        for (; unanswered < Math.max(1, Math.min(PIPELINE, blocksToTip)); unanswered++) {
            requests.raw(new ChainSync.RequestNext().encode());
        }
        link.send(chainSync, requests.toBytes());
    }

    private void rollForward(ChainSync.RollForward forward, ParallelDecoder<ChainEvent> events)
            throws InterruptedException {
        if (chainSync == MiniProtocol.LOCAL_CHAIN_SYNC) {
            byte[] block = forward.content().reader().embedded().copy();
            blocksToTip =
                    forward.tip().height() - reader.headerOf(Span.of(block)).height();
            if (unanswered == PIPELINE / 2) {
                request();
            }
            events.submit(
                    block.length,
                    () -> new ChainEvent.Forward(DecodedBlock.of(reader.read(Span.of(block)), keys), forward.tip()));
            return;
        }
        Header header;
        try {
            header = WireHeader.read(forward.content(), reader);
        } catch (UnknownEraException e) {
            fetch(forward.tip(), events);
            throw e;
        }
        headers.add(header);
        blocksToTip = forward.tip().height() - header.height();
        if (headers.size() >= PIPELINE || blocksToTip <= 0) {
            // The next headers travel while these blocks do.
            request();
            fetch(forward.tip(), events);
        }
    }

    private void rollBackward(ChainSync.RollBackward backward, ParallelDecoder<ChainEvent> events)
            throws InterruptedException {
        int kept = headers.stream().map(Header::point).toList().indexOf(backward.point()) + 1;
        headers.subList(kept, headers.size()).clear();
        if (kept == 0) {
            events.submit(0, () -> new ChainEvent.Backward(backward.point(), backward.tip()));
        }
    }

    private void fetch(BlockRef tip, ParallelDecoder<ChainEvent> events) throws InterruptedException {
        if (headers.isEmpty()) {
            return;
        }
        link.send(
                MiniProtocol.BLOCK_FETCH,
                new BlockFetch.RequestRange(
                                headers.get(0).point(),
                                headers.get(headers.size() - 1).point())
                        .encode());
        if (fetched() != BlockFetch.Signal.START_BATCH) {
            throw new PeerException("does not have the blocks that it announced");
        }
        for (Header header : headers) {
            if (!(fetched() instanceof BlockFetch.Body body)) {
                throw notSent(header);
            }
            byte[] bytes = body.block().copy();
            events.submit(bytes.length, () -> {
                Block block = reader.read(Span.of(bytes));
                if (!block.header().equals(header)) {
                    throw notSent(header);
                }
                return new ChainEvent.Forward(DecodedBlock.of(block, keys), tip);
            });
        }
        if (fetched() != BlockFetch.Signal.BATCH_DONE) {
            throw new PeerException("sent more blocks than were asked for");
        }
        headers.clear();
    }

    private static PeerException notSent(Header announced) {
        return new PeerException("did not send block " + announced.hash() + ", which it announced");
    }

    private BlockFetch fetched() throws InterruptedException {
        return BlockFetch.decode(link.receive(MiniProtocol.BLOCK_FETCH, timeouts.fetch()));
    }
}
