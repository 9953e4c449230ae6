package dev.kedge.simulator.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Callers that walk lists at once, hopping between instances, and hold each finished walk to the {@link Ledger}. */
public final class Auditor implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_REQUESTS_EACH = 1_000_000;
    private static final int SLOTS_WALKED = 1_500;

    /** What the callers have met. */
    public enum Event {
        WALK,
        PAGE,
        ROLLED_BACK,
        REFUSAL,
        /** A walk was refused or cut short, and said so, because it needed what has been pruned. */
        PRUNED
    }

    private final Ledger ledger;
    private volatile List<String> instances;
    private final Duration betweenRequests;
    private final @Nullable Duration kept;
    private final long deadline;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Event, Long> counts = new ConcurrentHashMap<>();
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final List<Thread> callers;

    /** Goes up when an instance is about to go away, and again when it is back. So it is odd meanwhile. */
    private final AtomicInteger outageEdges = new AtomicInteger();

    private volatile boolean closed;

    /** Starts the callers. They stop by themselves at the limit, and at the first fault. */
    public Auditor(Ledger ledger, List<String> instances, int callerCount, Duration betweenRequests, Duration limit) {
        this(ledger, instances, callerCount, betweenRequests, limit, null);
    }

    /** @param kept the chain time that a pruned index keeps, or null for a full one. Walks then reach twice as far back. */
    public Auditor(
            Ledger ledger,
            List<String> instances,
            int callerCount,
            Duration betweenRequests,
            Duration limit,
            @Nullable Duration kept) {
        this.ledger = ledger;
        this.instances = instances;
        this.kept = kept;
        this.betweenRequests = betweenRequests;
        deadline = System.nanoTime() + limit.toNanos();
        callers = IntStream.range(0, callerCount)
                .mapToObj(seed -> new Thread(() -> call(new Random(seed)), "auditor"))
                .toList();
        callers.forEach(Thread::start);
    }

    public long count(Event event) {
        return counts.getOrDefault(event, 0L);
    }

    /** Each wrong walk, and each answer that is neither a page, a rollback, a 503 with Retry-After nor a rightful 410. */
    public List<String> faults() {
        return List.copyOf(faults);
    }

    /** Goes on with the one instance whose address the restart returns. A lost connection is no fault while that runs. */
    public void replaceInstance(Callable<String> restart) throws Exception {
        outageEdges.incrementAndGet();
        try {
            instances = List.of(restart.call());
        } finally {
            outageEdges.incrementAndGet();
        }
    }

    @Override
    public void close() throws InterruptedException {
        closed = true;
        for (Thread caller : callers) {
            caller.join();
        }
    }

    private void call(Random random) {
        try {
            int slots = kept == null ? SLOTS_WALKED : (int) (2 * kept.toSeconds());
            Walk walk = Walk.any(ledger, random, slots);
            for (int i = 0;
                    i < MAX_REQUESTS_EACH && !closed && faults.isEmpty() && System.nanoTime() - deadline < 0;
                    i++) {
                Event event = stepOrMeetOutage(walk, random);
                counts.merge(event, 1L, Long::sum);
                if (event == Event.WALK || event == Event.PRUNED) {
                    walk = Walk.any(ledger, random, slots);
                }
                Thread.sleep(betweenRequests.toMillis() + (event == Event.REFUSAL ? 50 : 0));
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            faults.add(e.toString());
        }
    }

    private Event stepOrMeetOutage(Walk walk, Random random) throws IOException, InterruptedException {
        int before = outageEdges.get();
        List<String> known = instances;
        try {
            return step(walk, known.get(random.nextInt(known.size())));
        } catch (IOException lost) {
            if (before % 2 == 0 && before == outageEdges.get()) {
                throw lost;
            }
            return Event.REFUSAL;
        }
    }

    private Event step(Walk walk, String instance) throws IOException, InterruptedException {
        // A walk that has ended is here again if an outage kept it from being judged.
        if (walk.hasEnded()) {
            return judge(walk, instance);
        }
        URI url = URI.create(instance + walk.nextRequest());
        HttpResponse<String> answer = get(url);
        JsonNode body = JSON.readTree(answer.body());
        if (answer.statusCode() == 200) {
            walk.accept(body);
            return walk.hasEnded() ? judge(walk, instance) : Event.PAGE;
        }
        if (answer.statusCode() == 410
                && body.path("code").asText().equals("pruned")
                && prunedTo(instance).stream().anyMatch(walk::needsWhatHasGone)) {
            return Event.PRUNED;
        }
        if (body.path("code").asText().equals("rolled_back")) {
            walk.recover(body);
            return Event.ROLLED_BACK;
        }
        if (answer.statusCode() == 503
                && answer.headers().firstValue("Retry-After").isPresent()) {
            return Event.REFUSAL;
        }
        throw new IllegalStateException(url + " answered " + answer.body());
    }

    private Event judge(Walk walk, String instance) throws IOException, InterruptedException {
        if (walk.isRight()) {
            return Event.WALK;
        }
        if (prunedTo(instance).stream().anyMatch(walk::isRightButForWhatHasGone)) {
            return Event.PRUNED;
        }
        throw new IllegalStateException(walk.describeFault());
    }

    /** It only moves forward, so it can be asked for after the answer that it must explain. */
    private OptionalLong prunedTo(String instance) throws IOException, InterruptedException {
        if (kept == null) {
            return OptionalLong.empty();
        }
        JsonNode slot =
                JSON.readTree(get(URI.create(instance + "/v1/tip")).body()).at("/prunedTo/slot");
        if (slot.isNumber() && slot.asLong() > ledger.highestSlot() - kept.toSeconds()) {
            throw new IllegalStateException("It is pruned to slot " + slot + ", which keeps less than " + kept);
        }
        return slot.isNumber() ? OptionalLong.of(slot.asLong()) : OptionalLong.empty();
    }

    private HttpResponse<String> get(URI url) throws IOException, InterruptedException {
        return http.send(
                HttpRequest.newBuilder(url).timeout(Duration.ofMinutes(1)).build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
