package dev.kedge.simulator.relay;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.wire.Points;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The chain that a relay serves. It can grow and fork while clients follow it. */
public final class RelayChain {

    /** A block on this chain, or on a fork that it has left. */
    static final class Link {
        final Header header;
        final @Nullable Link parent;
        final int index;
        private volatile @Nullable ByteBuffer cbor;

        private Link(Header header, ByteBuffer cbor, @Nullable Link parent) {
            this.header = header;
            this.cbor = cbor;
            this.parent = parent;
            this.index = parent == null ? 0 : parent.index + 1;
        }

        byte[] bytes() {
            ByteBuffer held = requireNonNull(cbor, "The relay has forgotten this block");
            byte[] bytes = new byte[held.capacity()];
            held.get(0, bytes);
            return bytes;
        }
    }

    /** A client's next move: back to {@code link}, which is null for the origin, or forward to it. */
    record Step(boolean backward, @Nullable Link link, BlockRef tip) {
        boolean reachesTip() {
            return link != null && link.header.point().equals(tip.point());
        }
    }

    private final List<Link> links = new ArrayList<>();
    private final Map<Hash, Link> everSeen = new HashMap<>();

    public void append(ForgedBlock block) {
        switchTo(0, List.of(block));
    }

    /** Replaces the last blocks in one move, as a node does. */
    public synchronized void switchTo(int depth, List<ForgedBlock> branch) {
        links.subList(links.size() - depth, links.size()).clear();
        branch.forEach(block -> add(block.header(), ByteBuffer.wrap(block.cbor())));
        notifyAll();
    }

    /** Appends the blocks of a chunk file, which is mapped and not held in the heap. */
    public synchronized void appendFile(Path chunk, BlockReader reader) throws IOException {
        try (FileChannel file = FileChannel.open(chunk)) {
            ByteBuffer mapped = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
            for (CborReader in = new CborReader(Files.readAllBytes(chunk)); !in.atEnd(); ) {
                Span block = in.span();
                add(reader.headerOf(block), mapped.slice(block.start(), block.length()));
            }
        }
        notifyAll();
    }

    /** Frees the bytes of all but the last blocks, for a chain that grows without end. */
    public synchronized void forgetAllBut(int count) {
        for (int i = links.size() - count - 1; i >= 0 && links.get(i).cbor != null; i--) {
            links.get(i).cbor = null;
        }
    }

    public synchronized BlockRef tip() {
        Link last = last();
        return last == null
                ? new BlockRef(Points.ORIGIN, Point.GENESIS_SLOT)
                : new BlockRef(last.header.point(), last.header.height());
    }

    synchronized @Nullable Link onChain(Point point) {
        Link link = known(point);
        return link != null && isOnChain(link) ? link : null;
    }

    /** Null when the client is at the tip. */
    synchronized @Nullable Step stepFrom(@Nullable Link at) {
        if (at != null && !isOnChain(at)) {
            Link fork = at;
            while (fork != null && !isOnChain(fork)) {
                fork = fork.parent;
            }
            return new Step(true, fork == null ? null : links.get(fork.index), tip());
        }
        int next = at == null ? 0 : at.index + 1;
        return next < links.size() ? new Step(false, links.get(next), tip()) : null;
    }

    synchronized Step awaitStepFrom(@Nullable Link at) throws InterruptedException {
        Step step = stepFrom(at);
        while (step == null) {
            wait();
            step = stepFrom(at);
        }
        return step;
    }

    /** Empty unless one descends from the other. Like a node, it still has the blocks of forks that it has left. */
    synchronized List<Link> range(Point from, Point to) {
        Deque<Link> range = new ArrayDeque<>();
        for (Link link = known(to); link != null && link.header.slot() >= from.slot(); link = link.parent) {
            range.addFirst(link);
            if (link.header.point().equals(from)) {
                return List.copyOf(range);
            }
        }
        return List.of();
    }

    private void add(Header header, ByteBuffer cbor) {
        Link link = new Link(header, cbor, last());
        links.add(link);
        everSeen.put(header.hash(), link);
    }

    private @Nullable Link known(Point point) {
        Link link = everSeen.get(point.hash());
        return link != null && link.header.slot() == point.slot() ? link : null;
    }

    private boolean isOnChain(Link link) {
        return link.index < links.size() && links.get(link.index).header.hash().equals(link.header.hash());
    }

    private @Nullable Link last() {
        return links.isEmpty() ? null : links.get(links.size() - 1);
    }
}
