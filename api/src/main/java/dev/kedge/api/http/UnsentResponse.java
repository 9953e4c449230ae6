package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** An answer on its way to a client. Together they get a part of the heap, since a slow client keeps its own for long. */
final class UnsentResponse extends ByteArrayInputStream {
    private static final int SMALL_BYTES = 128 << 10;
    private static final Shares ROOM = new Shares(Runtime.getRuntime().maxMemory() / 8);

    private final Shares.Place place;

    private UnsentResponse(byte[] answer, Shares.Place place) {
        super(answer);
        this.place = place;
    }

    /**
     * Wraps an answer that holds a thread until it is sent. The threads are few, so a small answer needs no counting. The server closes
     * the stream, whether the client took it or not.
     */
    static InputStream of(byte[] answer, Caller caller) {
        return answer.length <= SMALL_BYTES
                ? new ByteArrayInputStream(answer)
                : new UnsentResponse(answer, roomFor(answer, caller));
    }

    /** Throws a 503 if the caller has no room left. */
    static Shares.Place roomFor(byte[] answer, Caller caller) {
        return ROOM.tryTake(caller, answer.length)
                .orElseThrow(
                        () -> new Problem(
                                Problem.Code.OVERLOADED,
                                "Your share of the room for unread answers is taken. Read or close those, and try again, or ask with a lower `limit`."));
    }

    static long bytes() {
        return ROOM.taken();
    }

    @Override
    public void close() {
        place.close();
    }
}
