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
        request.contentType(contentType);
        if (!request.method().equals(HandlerType.HEAD)) {
            Caller caller = Reception.callerOf(request);
            Shares.Place place = places.tryTake(caller)
                    .orElseThrow(() -> new Problem(
                            Problem.Code.OVERLOADED,
                            "Your share of the long answers is on its way. Read or close those, and try again."));
            // A compressor would keep its buffers for as long as the client takes.
            request.header("Content-Encoding", "identity");
            request.future(() -> AnswerStream.start(request, first, workers.of(caller))
                    .whenComplete((sent, failure) -> place.close()));
        }
        return Responses.SENT;
    }

    @Override
    public void close() {
        workers.close();
    }
}
