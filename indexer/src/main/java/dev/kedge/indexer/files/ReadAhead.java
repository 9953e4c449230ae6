package dev.kedge.indexer.files;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.indexer.decode.ParallelDecoder;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;
import org.jspecify.annotations.Nullable;

/** Decodes and batches blocks off the writer's thread, one batch ahead of the writer. */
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

    private record Decoded(DecodedBlock block, InputFile file, long bytesRead) {}

    private final FileBlocks source;
    private final MatchedKeys keys;
    private final long batchBytes;
    private final BlockingQueue<Step> ready = new SynchronousQueue<>();
    private final Thread thread;
    private ChainLink tip;
    private Batch batch;
    private List<InputFile> files = new ArrayList<>();
    private long bytesRead;

    ReadAhead(FileBlocks source, Block first, ChainLink tip, MatchedKeys keys, long batchBytes) {
        this.keys = keys;
        this.source = source;
        this.batchBytes = batchBytes;
        this.tip = tip;
        batch = new Batch(batchBytes);
        thread = new Thread(() -> run(first), "read");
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

    private void run(Block first) {
        try {
            Throwable failure = null;
            try {
                add(new Decoded(DecodedBlock.of(first, keys), source.file(), source.bytesRead()));
                decodeTheRest();
                bytesRead = source.bytesRead();
            } catch (RuntimeException | Error e) {
                failure = e;
            }
            ready.put(new Step(batch.blocks(), files, bytesRead, true, failure));
        } catch (InterruptedException closed) {
            // Nobody is waiting for the rest.
        }
    }

    private void decodeTheRest() throws InterruptedException {
        try (ParallelDecoder<Decoded> decoder = new ParallelDecoder<>(this::add)) {
            decoder.feed(() -> {
                for (UnreadBlock next = source.nextUnread(); next != null; next = source.nextUnread()) {
                    UnreadBlock unread = next;
                    decoder.submit(
                            unread.bytes().length,
                            () -> new Decoded(
                                    DecodedBlock.of(unread.read(), keys),
                                    unread.source().file(),
                                    unread.bytesRead()));
                }
            });
        }
    }

    private void add(Decoded decoded) throws InterruptedException {
        Header header = decoded.block().header();
        bytesRead = decoded.bytesRead();
        // The same block in two files is no gap.
        if (header.hash().equals(tip.hash())) {
            return;
        }
        Optional<String> objection = tip.objectionTo(header);
        if (objection.isPresent()) {
            throw gap(decoded.file(), header, objection.get());
        }
        tip = ChainLink.of(header);
        batch.add(decoded.block());
        files.add(decoded.file());
        if (batch.isFull()) {
            ready.put(new Step(batch.blocks(), files, bytesRead, false, null));
            batch = new Batch(batchBytes);
            files = new ArrayList<>();
        }
    }
}
