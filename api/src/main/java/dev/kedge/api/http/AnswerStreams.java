package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.query.fairness.Workers;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;

/** Sends long answers a part at a time, on a few threads that they share. One that waits for its client holds its last part alone. */
public final class AnswerStreams implements AutoCloseable {
    /** A part should end once it has this many bytes. */
    public static final int PART_BYTES = 128 << 10;

    /** A part must end once it has this many bytes, even at the cost of reading some rows twice. */
    public static final int LARGEST_PART_BYTES = 2 * PART_BYTES;

    /** An open stream keeps a buffer of this size, and most of its parts fit into that. */
    private static final int EVENT_BUFFER_BYTES = 4_096;

    private static final int HEAP_BYTES_TO_A_STREAM = 64 << 10;

    private final Shares placesForEvents = new Shares(Runtime.getRuntime().maxMemory() / HEAP_BYTES_TO_A_STREAM);
    private final Workers workers;
    private final Shares places = new Shares(Math.max(8, Runtime.getRuntime().maxMemory() / 4 / LARGEST_PART_BYTES));

    public AnswerStreams(int connections) {
        workers = new Workers(Math.max(2, connections / 2));
    }

    /** Starts the answer. The route's handler returns the result. */
    public Object answer(Context request, String contentType, AnswerPart first) {
        if (first.next() == null) {
            return new Resource(contentType, first.bytes());
        }
        return start(request.contentType(contentType), first, places, 1, Integer.MAX_VALUE);
    }

    /** Starts a stream of events, which takes so many places for as long as it is open. The route's handler returns the result. */
    public Object events(Context request, AnswerPart first, int placesToTake) {
        RequestMeters.noteWait(request);
        request.res().setBufferSize(EVENT_BUFFER_BYTES);
        request.contentType(EventSources.CONTENT_TYPE)
                .header("Cache-Control", "no-store")
                .header("X-Accel-Buffering", "no");
        return start(request, first, placesForEvents, placesToTake, EVENT_BUFFER_BYTES);
    }

    public long placesTakenByEvents() {
        return placesForEvents.taken();
    }

    private Object start(Context request, AnswerPart first, Shares shared, int amount, int uncountedBytes) {
        if (!request.method().equals(HandlerType.HEAD)) {
            Caller caller = Reception.callerOf(request);
            Shares.Place place = shared.tryTake(caller, amount)
                    .orElseThrow(() -> new Problem(
                            Problem.Code.OVERLOADED,
                            "Your share of the long answers is on its way. Read or close those, and try again."));
            // A compressor would keep its buffers for as long as the client takes.
            request.header("Content-Encoding", "identity");
            request.future(() -> AnswerStream.start(request, first, workers.of(caller), uncountedBytes)
                    .whenComplete((sent, failure) -> place.close()));
        }
        return Responses.SENT;
    }

    @Override
    public void close() {
        workers.close();
    }
}
