package dev.kedge.simulator.relay;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.wire.BlockFetch;
import dev.kedge.cardano.wire.ChainSync;
import dev.kedge.cardano.wire.Handshake;
import dev.kedge.cardano.wire.KeepAlive;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import dev.kedge.cardano.wire.Points;
import dev.kedge.cardano.wire.TxSubmission;
import dev.kedge.cardano.wire.WireHeader;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** One client of a relay. Chain-sync has a thread of its own, because its replies can wait for the chain. */
final class RelayConnection {
    private interface Job {
        void run() throws IOException, InterruptedException;
    }

    private record Arrival(ChainSync request, long nanos) {}

    /** This is older than Kedge's own versions, so that other clients can be tried against the relay. */
    private static final long OLDEST_VERSION = 7;

    private final SocketChannel socket;
    private final boolean local;
    private final RelayChain chain;
    private final long magic;
    private final Script script;
    private final MiniProtocol chainSync;
    private final @Nullable LocalProtocols localProtocols;
    private final @Nullable TxPuller puller;
    private final Mux mux = new Mux(true);
    private final BlockingQueue<Arrival> requests = new ArrayBlockingQueue<>(1_000);
    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    RelayConnection(
            SocketChannel socket,
            boolean local,
            RelayChain chain,
            long magic,
            Script script,
            @Nullable NodeLedger ledger) {
        this.localProtocols = ledger == null || !local ? null : new LocalProtocols(ledger);
        this.puller = ledger == null || local ? null : new TxPuller(ledger);
        this.socket = socket;
        this.local = local;
        this.chain = chain;
        this.magic = magic;
        this.script = script;
        this.chainSync = local ? MiniProtocol.LOCAL_CHAIN_SYNC : MiniProtocol.CHAIN_SYNC;
    }

    void start(Runnable onEnd) {
        script.sawConnection();
        for (Job job : List.<Job>of(this::read, this::syncChain)) {
            Thread thread = new Thread(
                    () -> {
                        try {
                            job.run();
                        } catch (IOException | InterruptedException | CborException gone) {
                            // A node, too, just drops a client that leaves or misbehaves.
                        } finally {
                            close();
                            onEnd.run();
                        }
                    },
                    "relay-client");
            thread.setDaemon(true);
            threads.add(thread);
        }
        threads.forEach(Thread::start);
    }

    void close() {
        threads.forEach(Thread::interrupt);
        Uncheck.run(socket::close);
    }

    private void read() throws IOException, InterruptedException {
        if (!local) {
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        }
        ByteBuffer buffer = ByteBuffer.allocate(Mux.READ_BYTES);
        while (socket.read(buffer.clear()) >= 0) {
            mux.feed(buffer.flip());
            for (MiniProtocol protocol : List.of(
                    MiniProtocol.HANDSHAKE,
                    chainSync,
                    MiniProtocol.KEEP_ALIVE,
                    MiniProtocol.BLOCK_FETCH,
                    MiniProtocol.TX_SUBMISSION,
                    MiniProtocol.LOCAL_STATE_QUERY,
                    MiniProtocol.LOCAL_TX_SUBMISSION)) {
                for (Span message = mux.poll(protocol); message != null; message = mux.poll(protocol)) {
                    switch (protocol) {
                        case HANDSHAKE -> shakeHands(Handshake.decode(message));
                        case KEEP_ALIVE -> keepAlive(KeepAlive.decode(message));
                        case BLOCK_FETCH -> fetch(BlockFetch.decode(message));
                        case TX_SUBMISSION -> pull(TxSubmission.decode(message));
                        case LOCAL_STATE_QUERY, LOCAL_TX_SUBMISSION -> answerFromLedger(protocol, message);
                        default -> requests.put(new Arrival(ChainSync.decode(message), System.nanoTime()));
                    }
                }
            }
            script.sawPipeline(requests.size());
        }
    }

    private void shakeHands(Handshake message) throws IOException, InterruptedException {
        List<Long> known = local ? Handshake.NODE_TO_CLIENT : Handshake.NODE_TO_NODE;
        Handshake answer = new Handshake.NoCommonVersion(known);
        if (message instanceof Handshake.Propose propose) {
            SortedMap<Long, Span> common = propose.versions()
                    .subMap((known.get(0) & 0x8000) + OLDEST_VERSION, known.get(known.size() - 1) + 1);
            if (!common.isEmpty()) {
                Handshake.Accept accept =
                        new Handshake.Accept(common.lastKey(), requireNonNull(common.get(common.lastKey())));
                answer = accept.magic() == magic
                        ? accept
                        : new Handshake.Refuse(
                                accept.version(),
                                "version data mismatch: networkMagic " + magic + " /= " + accept.magic());
            }
        }
        send(MiniProtocol.HANDSHAKE, answer.encode());
        if (!(answer instanceof Handshake.Accept)) {
            throw new EOFException();
        }
    }

    private void answerFromLedger(MiniProtocol protocol, Span message) throws IOException, InterruptedException {
        if (localProtocols == null) {
            throw new EOFException();
        }
        Optional<byte[]> answer = protocol == MiniProtocol.LOCAL_STATE_QUERY
                ? localProtocols.answer(LocalStateQuery.decode(message))
                : localProtocols.answer(LocalTxSubmission.decode(message));
        if (answer.isPresent()) {
            send(protocol, answer.get());
        }
    }

    /** A relay with no ledger never asks. */
    private void pull(TxSubmission message) throws IOException, InterruptedException {
        if (puller != null) {
            send(MiniProtocol.TX_SUBMISSION, puller.answer(message).encode());
        }
    }

    private void keepAlive(@Nullable KeepAlive request) throws IOException, InterruptedException {
        if (request != null) {
            script.sawKeepAlive();
            send(MiniProtocol.KEEP_ALIVE, new KeepAlive(true, request.cookie()).encode());
        }
    }

    private void fetch(BlockFetch message) throws IOException, InterruptedException {
        if (message instanceof BlockFetch.RequestRange request) {
            awaitRoundTrip(System.nanoTime());
            List<RelayChain.Link> range = chain.range(request.from(), request.to());
            script.sawRange(range.size());
            if (range.isEmpty() || script.isDue(Script.Fault.NO_BLOCKS)) {
                send(MiniProtocol.BLOCK_FETCH, BlockFetch.Signal.NO_BLOCKS.encode());
                return;
            }
            send(MiniProtocol.BLOCK_FETCH, BlockFetch.Signal.START_BATCH.encode());
            for (RelayChain.Link link : range) {
                sendBody(MiniProtocol.BLOCK_FETCH, new BlockFetch.Body(Span.of(body(link))).encode());
            }
            send(MiniProtocol.BLOCK_FETCH, BlockFetch.Signal.BATCH_DONE.encode());
        }
    }

    private void syncChain() throws IOException, InterruptedException {
        RelayChain.Link at = null;
        // A node's first reply is always a rollback, to where the client already is.
        boolean positioned = false;
        boolean caughtUp = false;
        while (true) {
            Arrival arrival = requests.take();
            awaitRoundTrip(arrival.nanos());
            ChainSync request = arrival.request();
            if (request instanceof ChainSync.FindIntersect find) {
                script.sawOffer(find.points());
                Point found = null;
                for (Point point : find.points()) {
                    RelayChain.Link link = chain.onChain(point);
                    if (link != null || point.isGenesis()) {
                        found = point;
                        at = link;
                        positioned = false;
                        break;
                    }
                }
                send(chainSync, new ChainSync.Intersect(found, chain.tip()).encode());
            } else if (request instanceof ChainSync.RequestNext) {
                RelayChain.Step step = positioned ? nextStep(at) : new RelayChain.Step(true, at, chain.tip());
                reply(caughtUp ? asAnnounced(step) : step);
                caughtUp = step.reachesTip();
                at = step.link();
                positioned = true;
            }
        }
    }

    private RelayChain.Step nextStep(RelayChain.@Nullable Link at) throws IOException, InterruptedException {
        RelayChain.Step step = chain.stepFrom(at);
        if (step == null) {
            send(chainSync, new ChainSync.AwaitReply().encode());
            step = chain.awaitStepFrom(at);
        }

        RelayChain.Step later = step.backward() ? null : chain.stepFrom(step.link());
        return later != null && script.isDue(Script.Fault.SKIP_BLOCK) ? later : step;
    }

    /** A relay passes on a block that extends its chain before it has validated it, so its tip is still the one before. */
    private RelayChain.Step asAnnounced(RelayChain.Step step) {
        RelayChain.Link parent = step.link() == null ? null : step.link().parent;
        return local || step.backward() || parent == null || !step.reachesTip()
                ? step
                : new RelayChain.Step(false, step.link(), new BlockRef(parent.header.point(), parent.header.height()));
    }

    private void awaitRoundTrip(long arrivedAt) throws InterruptedException {
        if (!local) {
            TimeUnit.NANOSECONDS.sleep(arrivedAt + script.latency().toNanos() - System.nanoTime());
        }
    }

    private void reply(RelayChain.Step step) throws IOException, InterruptedException {
        RelayChain.Link link = step.link();
        if (step.backward() || link == null) {
            send(
                    chainSync,
                    new ChainSync.RollBackward(link == null ? Points.ORIGIN : link.header.point(), step.tip())
                            .encode());
            return;
        }
        if (local) {
            sendBody(
                    chainSync,
                    new ChainSync.RollForward(
                                    Span.of(new CborWriter()
                                            .embedded(body(link))
                                            .toBytes()),
                                    step.tip())
                            .encode());
        } else {
            send(
                    chainSync,
                    new ChainSync.RollForward(Span.of(WireHeader.of(Span.of(link.bytes()))), step.tip()).encode());
        }
        script.sentBlock();
    }

    private byte[] body(RelayChain.Link link) {
        if (script.isDue(Script.Fault.OVERSIZED_MESSAGE)) {
            return new byte[3_000_000];
        }
        byte[] block = link.bytes();
        if (script.isDue(Script.Fault.WRONG_BODY)) {
            // Writes the last segment again, with transaction 99 among the failed: still a block, but another.
            CborReader.Items parts =
                    new CborReader(block).array().skip(1).item().array().skip(4);
            return new CborWriter()
                    .raw(new Span(block, 0, parts.item().position()))
                    .array(1)
                    .number(99)
                    .toBytes();
        }
        return block;
    }

    private void sendBody(MiniProtocol protocol, byte[] message) throws IOException, InterruptedException {
        if (script.isDue(Script.Fault.HANG_UP_BEFORE_BODY)) {
            send(protocol, Arrays.copyOf(message, message.length / 2));
            throw new EOFException();
        }
        send(protocol, message);
    }

    private void send(MiniProtocol protocol, byte[] message) throws IOException, InterruptedException {
        ByteBuffer segments = mux.frame(protocol, message);
        script.beforeSending(segments.remaining());
        synchronized (this) {
            while (segments.hasRemaining()) {
                socket.write(segments);
            }
        }
    }
}
