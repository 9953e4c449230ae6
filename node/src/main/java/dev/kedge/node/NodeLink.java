package dev.kedge.node;

import dev.kedge.cardano.LogText;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.wire.Handshake;
import dev.kedge.cardano.wire.KeepAlive;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a node, after the handshake. A node hangs up on a client that stops sending keep-alives or stops
 * reading, so while the caller is held up, a thread of its own attends to both. It asks for nothing, so little piles up.
 */
public final class NodeLink implements AutoCloseable {
    /** This is enough for a whole range of today's largest blocks. */
    private static final long MAX_EARLY_BYTES = 20L << 20;

    /** A node waits 3,673 seconds for the next chain-sync request. */
    private static final Duration LONGEST_ABSENCE = Duration.ofHours(1);

    private final ReentrantLock inUse = new ReentrantLock();
    private final Thread attendant = new Thread(this::attendWhileOpen, "keep-alive");

    /** Block-fetch messages that came while the caller was held up. */
    private final Deque<Span> early = new ArrayDeque<>();

    private long earlyBytes;
    private long lastUsed = System.nanoTime();
    private @Nullable Duration neglectedFor;
    private long cameBack;
    private @Nullable RuntimeException failure;

    private final Bearer bearer;
    private final Timeouts timeouts;
    private final Mux mux = new Mux(false);
    private final ByteBuffer buffer = ByteBuffer.allocate(Mux.READ_BYTES);
    private boolean keepsAlive;
    private int cookie;
    private long lastKeepAlive;
    private volatile long lastHeard = System.nanoTime();
    private boolean awaitsResponse;
    // These two count only the time spent waiting on the socket, because a slow database is not the node's fault.
    private long waitedForResponse;
    private long waitedInSegment;

    private interface Exchange<T> {
        T run() throws InterruptedException;
    }

    private NodeLink(Bearer bearer, Timeouts timeouts) {
        this.bearer = bearer;
        this.timeouts = timeouts;
    }

    public static NodeLink open(NodeAddress node, Network network, Timeouts timeouts) throws InterruptedException {
        return over(Bearer.connect(node, timeouts.reply()), node, network, timeouts);
    }

    /** Takes the bearer over, and closes it if the handshake fails. */
    static NodeLink over(Bearer bearer, NodeAddress node, Network network, Timeouts timeouts)
            throws InterruptedException {
        NodeLink link = new NodeLink(bearer, timeouts);
        try {
            link.shakeHands(node instanceof NodeAddress.Local, network);
            if (link.keepsAlive) {
                link.attendant.setDaemon(true);
                link.attendant.start();
            }
            return link;
        } catch (RuntimeException | InterruptedException e) {
            link.close();
            throw e;
        }
    }

    public void send(MiniProtocol protocol, byte[] messages) throws InterruptedException {
        use(() -> {
            write(protocol, messages);
            return messages;
        });
    }

    public Span receive(MiniProtocol protocol, Duration limit) throws InterruptedException {
        return use(() -> {
            if (protocol != MiniProtocol.BLOCK_FETCH || early.isEmpty()) {
                return await(protocol, limit);
            }
            earlyBytes -= early.element().length();
            return early.remove();
        });
    }

    /** Waits at most this long for a message that need not come. */
    public Optional<Span> poll(MiniProtocol protocol, Duration wait) throws InterruptedException {
        return use(() -> awaitAtMost(protocol, wait));
    }

    private <T> T use(Exchange<T> exchange) throws InterruptedException {
        inUse.lockInterruptibly();
        try {
            Duration absence = Duration.ofNanos(System.nanoTime() - lastUsed);
            if (absence.compareTo(LONGEST_ABSENCE) > 0
                    || (earlyBytes >= MAX_EARLY_BYTES && absence.compareTo(timeouts.segment()) > 0)) {
                neglectedFor = absence;
                cameBack = System.nanoTime();
            }
            if (failure != null) {
                throw failure;
            }
            return exchange.run();
        } catch (PeerException e) {
            throw neglectedFor == null
                    ? e
                    : new PeerException(
                            e.getMessage() + " after Kedge had waited " + neglectedFor.toSeconds()
                                    + " s for its database. Check the database, and not the node",
                            e);
        } finally {
            lastUsed = System.nanoTime();
            inUse.unlock();
        }
    }

    private void attendWhileOpen() {
        try {
            for (boolean open = true; open; ) {
                TimeUnit.NANOSECONDS.sleep(timeouts.betweenKeepAlives().toNanos() / 10);
                open = attend();
            }
        } catch (InterruptedException closed) {
            // The link has been closed.
        }
    }

    /** False once the link has failed, which the caller learns when it is back. */
    private boolean attend() throws InterruptedException {
        if (!inUse.tryLock()) {
            return true;
        }
        try {
            // A caller that is only busy with a block keeps the socket's own back-pressure.
            if (System.nanoTime() - lastUsed > timeouts.betweenKeepAlives().toNanos() / 10) {
                readEarly();
                keepAlive(System.nanoTime());
            }
            return true;
        } catch (RuntimeException e) {
            failure = e;
            return false;
        } finally {
            inUse.unlock();
        }
    }

    private void readEarly() throws InterruptedException {
        do {
            for (Span message = mux.poll(MiniProtocol.BLOCK_FETCH);
                    message != null;
                    message = mux.poll(MiniProtocol.BLOCK_FETCH)) {
                early.add(message);
                earlyBytes += message.length();
            }
        } while (earlyBytes < MAX_EARLY_BYTES && read(0));
    }

    private boolean read(long nanos) throws InterruptedException {
        if (!bearer.read(buffer.clear(), nanos)) {
            return false;
        }
        mux.feed(buffer.flip());
        waitedInSegment = 0;
        lastHeard = System.nanoTime();
        return true;
    }

    private void write(MiniProtocol protocol, byte[] messages) throws InterruptedException {
        bearer.write(mux.frame(protocol, messages), timeouts.segment());
    }

    private Span await(MiniProtocol protocol, Duration limit) throws InterruptedException {
        return awaitAtMost(protocol, limit)
                .orElseThrow(() ->
                        new PeerException("has sent no " + protocol + " message for " + limit.toSeconds() + " s"));
    }

    private Optional<Span> awaitAtMost(MiniProtocol protocol, Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        Span message = mux.poll(protocol);
        while (message == null) {
            long start = System.nanoTime();
            if (start - deadline >= 0) {
                return Optional.empty();
            }
            keepAlive(start);
            if (!read(Math.min(deadline - start, timeouts.betweenKeepAlives().toNanos() / 10))) {
                countSilence(System.nanoTime() - start);
            }
            message = mux.poll(protocol);
        }
        return Optional.of(message);
    }

    /** The time since the node last sent anything. A local node has no keep-alive, so its open socket counts as a sign of life. */
    public Duration quiet() {
        return keepsAlive ? Duration.ofNanos(System.nanoTime() - lastHeard) : Duration.ZERO;
    }

    @Override
    public void close() {
        attendant.interrupt();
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
                        ? ": it says \"" + LogText.of(refusal.reason()) + "\""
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
            // An answer to one that was sent since shows that the node bore with the wait.
            if (lastKeepAlive - cameBack > 0) {
                neglectedFor = null;
            }
        }
        if (keepsAlive
                && !awaitsResponse
                && now - lastKeepAlive >= timeouts.betweenKeepAlives().toNanos()) {
            cookie = (cookie + 1) & 0xffff;
            write(MiniProtocol.KEEP_ALIVE, new KeepAlive(false, cookie).encode());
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
}
