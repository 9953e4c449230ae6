package dev.kedge.indexer.decode;

import dev.kedge.cardano.Failures;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Decodes blocks on every core, and passes them on in the order given. None is passed on after one that fails. For one caller. */
public final class ParallelDecoder<T> implements AutoCloseable {
    /** Decoded, a block can take two hundred times its size. */
    private static final int BYTES_UNDER_WAY =
            (int) Math.min(4 << 20, Runtime.getRuntime().maxMemory() / 2048);

    private static final ThreadFactory DAEMONS = work -> {
        Thread thread = new Thread(work, "decode");
        thread.setDaemon(true);
        return thread;
    };

    /** Is called on one thread of the decoder's, and may make it wait. */
    public interface Receiver<T> {
        void accept(T decoded) throws InterruptedException;
    }

    /** Submits blocks. */
    public interface Feeder {
        void run() throws InterruptedException;
    }

    private final ExecutorService decoding =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), DAEMONS);
    private final ExecutorService passing = Executors.newSingleThreadExecutor(DAEMONS);
    private final Semaphore room = new Semaphore(BYTES_UNDER_WAY);
    private final Receiver<T> receiver;
    private volatile @Nullable Throwable failure;

    public ParallelDecoder(Receiver<T> receiver) {
        this.receiver = receiver;
    }

    /** Returns once all that the feeder submitted has been passed on. If the feeder fails, so it has, and an earlier failure goes first. */
    public void feed(Feeder feeder) throws InterruptedException {
        try {
            feeder.run();
        } catch (RuntimeException e) {
            finish();
            throw e;
        }
        finish();
    }

    /** Waits while too many bytes are under way. It throws the failure of an earlier block. */
    public void submit(int blockBytes, Callable<T> decode) throws InterruptedException {
        Failures.rethrow(failure);
        int taken = Math.max(1, Math.min(blockBytes, BYTES_UNDER_WAY));
        room.acquire(taken);
        Future<T> decoded = decoding.submit(decode);
        passing.execute(() -> {
            passOn(decoded);
            room.release(taken);
        });
    }

    /** Returns once every block has been passed on, or throws the first failure. */
    public void finish() throws InterruptedException {
        room.acquire(BYTES_UNDER_WAY);
        room.release(BYTES_UNDER_WAY);
        Failures.rethrow(failure);
    }

    @Override
    public void close() {
        decoding.shutdownNow();
        passing.shutdownNow();
    }

    private void passOn(Future<T> decoded) {
        try {
            if (failure == null) {
                receiver.accept(decoded.get());
            }
        } catch (ExecutionException e) {
            failure = e.getCause();
        } catch (InterruptedException | RuntimeException | Error e) {
            failure = e;
        }
    }
}
