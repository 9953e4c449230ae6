package dev.kedge.indexer.files;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.indexer.decode.Batch;
import dev.kedge.indexer.decode.DecodedBlock;
import dev.kedge.indexer.decode.Tip;
import dev.kedge.schema.MatchedKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Decodes and batches blocks on a thread of its own, one batch ahead of the writer. */
final class ReadAhead implements AutoCloseable {

    /**
     * Blocks that link up.
     *
     * @param files the file of each block
     * @param failure what ended the reading after these blocks
     */
    record Step(
            List<DecodedBlock> blocks,
            List<InputFile> files,
            long bytesRead,
            boolean last,
            @Nullable Throwable failure) {}

    private final FileBlocks source;
    private final MatchedKeys keys;
    private final long batchBytes;
    private final BlockingQueue<Step> ready = new ArrayBlockingQueue<>(1);
    private final Thread thread;

    ReadAhead(FileBlocks source, Block first, Tip tip, MatchedKeys keys, long batchBytes) {
        this.keys = keys;
        this.source = source;
        this.batchBytes = batchBytes;
        thread = new Thread(() -> run(first, tip), "decode");
        thread.setDaemon(true);
        thread.start();
    }

    static KedgeException gap(InputFile file, Header header, String objection) {
        return new KedgeException(
                file + " does not continue the chain at slot " + header.slot() + ": " + objection
                        + ". Blocks are missing, or are from another fork or network. Add the files in between, or `kedge rollback` to before the fork.");
    }

    Step take() throws InterruptedException {
        return ready.take();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run(Block first, Tip start) {
        Batch batch = new Batch(batchBytes);
        List<InputFile> files = new ArrayList<>();
        Throwable failure = null;
        try {
            Tip tip = start;
            for (Block block = first; block != null; block = source.next()) {
                // The same block in two files is no gap.
                if (block.header().hash().equals(tip.hash())) {
                    continue;
                }
                Optional<String> objection = tip.objectionTo(block.header());
                if (objection.isPresent()) {
                    throw gap(source.file(), block.header(), objection.get());
                }
                tip = Tip.of(block.header());
                batch.add(DecodedBlock.of(block, keys));
                files.add(source.file());
                if (batch.isFull()) {
                    ready.put(new Step(batch.blocks(), files, source.bytesRead(), false, null));
                    batch = new Batch(batchBytes);
                    files = new ArrayList<>();
                }
            }
        } catch (InterruptedException closed) {
            return;
        } catch (RuntimeException | Error e) {
            failure = e;
        }
        try {
            ready.put(new Step(batch.blocks(), files, source.bytesRead(), true, failure));
        } catch (InterruptedException closed) {
            // Nobody is waiting for it.
        }
    }
}
