package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import io.javalin.http.Context;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.NetworkChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One long answer on its way. The next part is made only when the client has taken the last, and no thread waits for that. */
final class AnswerStream implements WriteListener {
    private static final Logger LOG = LoggerFactory.getLogger(AnswerStream.class);

    /** The status has been sent, so the client cannot be told to try again. That is done for it, for this long. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final long BETWEEN_TRIES_MILLIS = 500;

    private final ServletOutputStream out;
    private final NetworkChannel socket;
    private final Executor workers;
    private final Caller caller;
    private final int uncountedBytes;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile @Nullable Supplier<AnswerPart> next;
    private volatile @Nullable Supplier<CompletableFuture<?>> pause;
    private volatile Shares.@Nullable Place room;
    private volatile boolean unflushed;
    private volatile @Nullable Instant failingSince;

    private AnswerStream(Context request, AnswerPart first, Executor workers, int uncountedBytes) throws IOException {
        this.uncountedBytes = uncountedBytes;
        this.workers = workers;
        caller = Reception.callerOf(request);
        out = request.res().getOutputStream();
        socket = (NetworkChannel) ServletContextRequest.getServletContextRequest(request.req())
                .getConnectionMetaData()
                .getConnection()
                .getEndPoint()
                .getTransport();
        next = () -> first;
    }

    /** The result completes when the answer has been sent or broken off. A part over the given size takes of the room for unread answers. */
    static CompletableFuture<Boolean> start(Context request, AnswerPart first, Executor workers, int uncountedBytes) {
        try {
            AnswerStream stream = new AnswerStream(request, first, workers, uncountedBytes);
            stream.resetOnClose(true);
            stream.out.setWriteListener(stream);
            return stream.ended.whenComplete((sent, failure) -> stream.freeRoom());
        } catch (IOException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public void onWritePossible() {
        workers.execute(this::step);
    }

    @Override
    public void onError(Throwable clientGone) {
        breakOff(clientGone);
    }

    private void step() {
        try {
            // If it is not ready, the server calls onWritePossible once it is.
            if (!ended.isDone() && out.isReady()) {
                write();
            }
        } catch (Problem refusal) {
            retryOrBreakOff(refusal);
        } catch (IOException | Caller.HungUp | RejectedExecutionException e) {
            breakOff(e);
        } catch (RuntimeException | Error e) {
            LOG.error("A long answer failed", e);
            breakOff(e);
        }
    }

    /** Each part is flushed, so that a long search that finds little still shows its client that it lives. */
    private void write() throws IOException {
        Supplier<AnswerPart> making = next;
        Supplier<CompletableFuture<?>> waiting = pause;
        freeRoom();
        if (unflushed) {
            unflushed = false;
            out.flush();
        } else if (waiting != null) {
            pause = null;
            stepAfter(waiting.get());
            return;
        } else if (making == null) {
            resetOnClose(false);
            ended.complete(true);
            return;
        } else {
            AnswerPart part = making.get();
            room = part.bytes().length > uncountedBytes ? UnsentResponse.roomFor(part.bytes(), caller) : null;
            failingSince = null;
            next = part.next();
            pause = part.pause();
            unflushed = true;
            out.write(part.bytes());
        }
        workers.execute(this::step);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Every outcome ends in a step or a break.
    private void stepAfter(CompletableFuture<?> wait) {
        wait.thenRun(() -> workers.execute(this::step)).exceptionally(failure -> {
            breakOff(failure);
            return null;
        });
    }

    private synchronized void freeRoom() {
        Shares.Place taken = room;
        room = null;
        if (taken != null) {
            taken.close();
        }
    }

    private void retryOrBreakOff(Problem refusal) {
        boolean passing = refusal.retryAfterSeconds() > 0 && !(refusal instanceof AuthorizerFailure);
        Instant since = Objects.requireNonNullElseGet(failingSince, Instant::now);
        failingSince = since;
        if (passing && since.plus(PATIENCE).isAfter(Instant.now())) {
            CompletableFuture.delayedExecutor(BETWEEN_TRIES_MILLIS, TimeUnit.MILLISECONDS, workers)
                    .execute(this::step);
        } else {
            breakOff(refusal);
        }
    }

    /** To HTTP/1.0, and after {@code Connection: close}, a plain close ends the body. A reset is an error to every client. */
    private void resetOnClose(boolean reset) throws IOException {
        socket.setOption(StandardSocketOptions.SO_LINGER, reset ? 0 : -1);
    }

    /**
     * Leaves out the last chunk, so that no client can take the answer for whole. It closes the socket itself: told to abort,
     * Jetty would recycle the request while Javalin still has it.
     */
    private void breakOff(Throwable cause) {
        LOG.debug("Broke off a long answer: {}", cause.toString());
        try {
            if (!ended.isDone()) {
                socket.close();
            }
        } catch (IOException alreadyOver) {
            LOG.debug("Its connection had closed");
        } finally {
            ended.complete(false);
        }
    }
}
