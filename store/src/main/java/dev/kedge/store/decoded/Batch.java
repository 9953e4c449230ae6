package dev.kedge.store.decoded;

import java.util.ArrayList;
import java.util.List;

/** Blocks gathered for one commit, up to a share of the heap. */
public final class Batch {
    /** Two batches are in flight at once, and each can pass this by one block. */
    public static final long DEFAULT_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8);

    private final long maxBytes;
    private final List<DecodedBlock> blocks = new ArrayList<>();
    private long bytes;

    public Batch(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    public void add(DecodedBlock block) {
        blocks.add(block);
        bytes += block.heapBytes();
    }

    public boolean isFull() {
        return bytes >= maxBytes;
    }

    public List<DecodedBlock> blocks() {
        return blocks;
    }

    public void keepFirst(int count) {
        List<DecodedBlock> dropped = blocks.subList(count, blocks.size());
        bytes -= dropped.stream().mapToLong(DecodedBlock::heapBytes).sum();
        dropped.clear();
    }
}
