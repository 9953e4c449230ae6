package dev.kedge.indexer.decode;

import java.util.ArrayList;
import java.util.List;

/** Blocks gathered for one commit, up to a size that follows the heap. */
public final class Batch {
    /** Decoded blocks take several times their bytes, and three batches are in flight at once. */
    public static final long DEFAULT_BYTES =
            Math.min(32L << 20, Runtime.getRuntime().maxMemory() / 64);

    private final long maxBytes;
    private final List<DecodedBlock> blocks = new ArrayList<>();
    private long bytes;

    public Batch(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    public void add(DecodedBlock block) {
        blocks.add(block);
        bytes += block.size();
    }

    public boolean isFull() {
        return bytes >= maxBytes;
    }

    public List<DecodedBlock> blocks() {
        return blocks;
    }

    public void keepFirst(int count) {
        List<DecodedBlock> dropped = blocks.subList(count, blocks.size());
        bytes -= dropped.stream().mapToLong(DecodedBlock::size).sum();
        dropped.clear();
    }
}
