package dev.kedge.indexer.node;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.Handshake;
import dev.kedge.cardano.wire.KeepAlive;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * A connection to a node, after the handshake. It reads only while its caller waits for a message, so a caller that is
 * held up holds up the socket, and nothing piles up.
 */
final class NodeLink implements AutoCloseable {
    private static final int MAX_QUOTED = 300;

    private final Bearer bearer;
    private final Timeouts timeouts;
    private final Mux mux = new Mux(false);
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(Mux.READ_BYTES);
    private boolean keepsAlive;
    private int cookie;
    private long lastKeepAlive;
    private volatile long lastHeard = System.nanoTime();
    private boolean awaitsResponse;
    // Both count time spent waiting on the socket alone: a slow database is not the node's fault.
    private long waitedForResponse;
    private long waitedInSegment;

    private NodeLink(Bearer bearer, Timeouts timeouts) {
        this.bearer = bearer;
        this.timeouts = timeouts;
    }

    static NodeLink open(NodeAddress node, Network network, Timeouts timeouts) throws InterruptedException {
        NodeLink link = new NodeLink(Bearer.connect(node, timeouts.reply()), timeouts);
        try {
            link.shakeHands(node instanceof NodeAddress.Local, network);
            return link;
        } catch (RuntimeException | InterruptedException e) {
            link.close();
            throw e;
        }
    }

    void send(MiniProtocol protocol, byte[] messages) throws InterruptedException {
        bearer.write(mux.frame(protocol, messages), timeouts.segment());
    }

    Span receive(MiniProtocol protocol, Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        Span message = mux.poll(protocol);
        while (message == null) {
            long start = System.nanoTime();
            if (start - deadline >= 0) {
                throw new PeerException("has sent no " + protocol + " message for " + limit.toSeconds() + " s");
            }
            keepAlive(start);
            if (bearer.read(
                    buffer.clear(),
                    Math.min(deadline - start, timeouts.betweenKeepAlives().toNanos() / 10))) {
                mux.feed(buffer.flip());
                waitedInSegment = 0;
                lastHeard = System.nanoTime();
            } else {
                countSilence(System.nanoTime() - start);
            }
            message = mux.poll(protocol);
        }
        return message;
    }

    /** Since the node last sent anything. A local node has no keep-alive, so its open socket counts instead. */
    Duration quiet() {
        return keepsAlive ? Duration.ofNanos(System.nanoTime() - lastHeard) : Duration.ZERO;
    }

    @Override
    public void close() {
        bearer.close();
    }

    private void shakeHands(boolean local, Network network) throws InterruptedException {
        Handshake.Propose proposal =
                local ? Handshake.Propose.nodeToClient(network.magic()) : Handshake.Propose.nodeToNode(network.magic());
        send(MiniProtocol.HANDSHAKE, proposal.encode());
        Handshake answer = Handshake.decode(receive(MiniProtocol.HANDSHAKE, timeouts.reply()));
        if (answer instanceof Handshake.NoCommonVersion mismatch) {
            throw new PeerException("speaks protocol versions " + mismatch.known() + ", and Kedge "
                    + proposal.versions().keySet() + ". Upgrade whichever is older");
        }
        if (answer instanceof Handshake.Accept accept
                && accept.magic() == network.magic()
                && proposal.versions().containsKey(accept.version())) {
            keepsAlive = !local;
            lastKeepAlive = System.nanoTime() - timeouts.betweenKeepAlives().toNanos();
            return;
        }
        throw new PeerException("is not a node of " + network.name() + " (magic " + network.magic() + ")"
                + (answer instanceof Handshake.Refuse refusal
                        ? ": it says \"" + printable(refusal.reason()) + "\""
                        : "")
                + ". Check the address and the network");
    }

    private void keepAlive(long now) throws InterruptedException {
        Span message = mux.poll(MiniProtocol.KEEP_ALIVE);
        if (message != null) {
            if (!awaitsResponse || !new KeepAlive(true, cookie).equals(KeepAlive.decode(message))) {
                throw new PeerException("sent a wrong keep-alive response");
            }
            awaitsResponse = false;
        }
        if (keepsAlive
                && !awaitsResponse
                && now - lastKeepAlive >= timeouts.betweenKeepAlives().toNanos()) {
            cookie = (cookie + 1) & 0xffff;
            send(MiniProtocol.KEEP_ALIVE, new KeepAlive(false, cookie).encode());
            lastKeepAlive = now;
            awaitsResponse = true;
            waitedForResponse = 0;
        }
    }

    private void countSilence(long nanos) {
        waitedForResponse += nanos;
        waitedInSegment += nanos;
        if (awaitsResponse && waitedForResponse > timeouts.fetch().toNanos()) {
            throw new PeerException(
                    "has not answered a keep-alive for " + timeouts.fetch().toSeconds() + " s");
        }
        if (mux.isInSegment() && waitedInSegment > timeouts.segment().toNanos()) {
            throw new PeerException("stopped in the middle of a segment");
        }
    }

    // A stranger's text must not forge lines in the log.
    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), MAX_QUOTED)).replaceAll("[^ -~]", "?");
    }
}
