package dev.kedge.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.write.IndexWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Opens thousands of streams, each for an address of its own, and times how long the last takes to hear of a block. */
record StreamsBench(Lab lab, Indexed index, Report report) {
    private static final int STREAMS = 5_000;
    private static final int BLOCKS = 10;
    private static final int OPENED_AT_ONCE = 100;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    void measure() throws Exception {
        RelayChain chain = new RelayChain();
        ForgedBlock common = index.chain().generator().next();
        try (IndexWriter writer = IndexWriter.open(index.url())) {
            writer.append(index.chain().decode(List.of(common)));
        }
        chain.append(common);
        try (Relay relay = Relay.onPort(0, chain, index.chain().network().magic());
                Child kedge =
                        lab.start(lab.kedge(), "512m", index.url(), "run", "--port", 0, "--relay", relay.address());
                Selector streams = Selector.open()) {
            int port = URI.create(kedge.api().base()).getPort();
            kedge.await("Following");
            kedge.ignoreOutput();
            try {
                open(streams, port, common.header().hash());
                List<Double> seconds = new ArrayList<>();
                while (seconds.size() < BLOCKS) {
                    ForgedBlock block = index.chain().generator().next();
                    Thread.sleep(2_000);
                    seconds.add(Lab.seconds(() -> {
                        chain.append(block);
                        awaitAll(streams.keys(), streams, block.header().hash());
                    }));
                }
                report.limit(
                        2,
                        "Until the last of " + Report.count(STREAMS) + " streams has a block, at worst",
                        Collections.max(seconds),
                        "s",
                        "of " + BLOCKS + " blocks");
                report.figure("The same, for the median block", Report.median(seconds), "s");
                report.figure("The live heap with those streams", kedge.liveHeapMegabytes(), "MB");
            } finally {
                for (SelectionKey stream : streams.keys()) {
                    stream.channel().close();
                }
            }
        }
    }

    private void open(Selector streams, int port, Hash tip) throws IOException {
        List<Address> addresses = index.cast().addresses();
        while (streams.keys().size() < STREAMS) {
            List<SelectionKey> opened = new ArrayList<>();
            while (opened.size() < OPENED_AT_ONCE) {
                SocketChannel socket =
                        SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
                String path = "/v1/movements?after=" + tip + "&address="
                        + addresses.get(streams.keys().size() % addresses.size());
                socket.write(
                        UTF_8.encode("GET " + path + " HTTP/1.1\r\nHost: bench\r\nAccept: text/event-stream\r\n\r\n"));
                opened.add(socket.configureBlocking(false).register(streams, SelectionKey.OP_READ, ""));
            }
            awaitAll(opened, streams, tip);
        }
    }

    private static void awaitAll(Collection<SelectionKey> wanted, Selector streams, Hash block) throws IOException {
        String caughtUp = "\"until\":{\"hash\":\"" + block;
        Set<SelectionKey> left = new HashSet<>(wanted);
        ByteBuffer read = ByteBuffer.allocate(64 << 10);
        for (Instant deadline = Instant.now().plus(PATIENCE);
                !left.isEmpty();
                streams.selectedKeys().clear()) {
            streams.select(1_000);
            for (SelectionKey stream : streams.selectedKeys()) {

                if (((SocketChannel) stream.channel()).read(read.clear()) < 0) {
                    throw new IOException("A stream has ended with: " + stream.attachment());
                }
                String text = (String) stream.attachment() + UTF_8.decode(read.flip());
                boolean hasHeard = text.contains(caughtUp);
                stream.attach(hasHeard ? "" : text);
                if (hasHeard) {
                    left.remove(stream);
                }
            }
            if (Instant.now().isAfter(deadline)) {
                throw new IOException(left.size() + " streams have not heard of the block. One has: "
                        + left.iterator().next().attachment());
            }
        }
    }
}
