package dev.kedge.api.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.AnswerPart;
import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.http.EventSources;
import dev.kedge.api.http.ProblemView;
import dev.kedge.api.items.Json;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Arguments;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.pool.TipWatcher;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves a list as server-sent events. The next page is read only when the client has taken the last, so nothing piles up for a slow one. */
public record EventStreams(Snapshots snapshots, TipWatcher tip, AnswerStreams streams, int scanBudget) {
    /** Proxies commonly end a connection after a minute of silence, and the server itself after 30 seconds. */
    private static final Duration BETWEEN_HEARTBEATS = Duration.ofSeconds(10);

    private static final byte[] HEARTBEAT = ":\n\n".getBytes(UTF_8);

    /** A browser's own pause before it reconnects is several seconds. */
    private static final byte[] START = "retry: 1000\n\n".getBytes(UTF_8);

    /** A stream keeps its parameters, which can be a thousand addresses. */
    private static final int QUERY_BYTES_TO_A_PLACE = 8_192;

    /** The route's handler returns the result. A mistake in the request is an ordinary error. */
    public Object answer(Context request, ListDefinition<Snapshot, ?> list, Arguments arguments, Ticket ticket) {
        String lastId = EventSources.lastIdOf(request).orElse(null);
        AnswerPart first =
                new OneStream(new Feed(list, arguments, snapshots, scanBudget), ticket, tip).read(lastId, START);
        int queryBytes = arguments.values().values().stream()
                .flatMap(List::stream)
                .mapToInt(String::length)
                .sum();
        return streams.events(request, first, 1 + queryBytes / QUERY_BYTES_TO_A_PLACE);
    }

    private record OneStream(Feed feed, Ticket ticket, TipWatcher tip) {
        AnswerPart read(@Nullable String position, byte[] prefix) {
            long seen = tip.moves();
            Feed.Step step = feed.after(position, ticket);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.writeBytes(prefix);
            step.updates()
                    .forEach(update -> out.writeBytes(event(update.type(), "id: " + step.position() + "\n", update)));
            if (step.updates().isEmpty()) {
                // An id with no data moves the client's position, and makes no event.
                out.writeBytes(("id: " + step.position() + "\n\n").getBytes(UTF_8));
            }
            String next = step.position();
            return step.isCaughtUp()
                    ? waiting(out.toByteArray(), next, seen)
                    : new AnswerPart(out.toByteArray(), () -> goOn(next, -1));
        }

        private AnswerPart waiting(byte[] bytes, String position, long seen) {
            return new AnswerPart(
                    bytes,
                    () -> goOn(position, seen),
                    () -> ticket.caller().whilePresent(tip.moveAfter(seen, BETWEEN_HEARTBEATS.toNanos())));
        }

        /** A passing problem is thrown, and the step is tried again. Any other ends the stream, and the client's reconnect gets its status. */
        private AnswerPart goOn(String position, long seen) {
            if (tip.isClosed()) {
                return new AnswerPart(HEARTBEAT, null);
            }
            try {
                // A key that has been withdrawn ends its streams, even on a quiet chain.
                ticket.viewer();
                return tip.moves() == seen ? waiting(HEARTBEAT, position, seen) : read(position, new byte[0]);
            } catch (Problem problem) {
                if (problem.retryAfterSeconds() > 0) {
                    throw problem;
                }
                return new AnswerPart(event("problem", "", ProblemView.of(problem)), null);
            }
        }

        /** JSON escapes line breaks, so the chain's text cannot end the field. */
        private static byte[] event(String type, String idLine, Object data) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            out.writeBytes(("event: " + type + "\n" + idLine + "data: ").getBytes(UTF_8));
            out.writeBytes(Json.bytes(data));
            out.writeBytes("\n\n".getBytes(UTF_8));
            return out.toByteArray();
        }
    }
}
