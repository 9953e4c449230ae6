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
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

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
        REFUSAL
    }

    private final Ledger ledger;
    private final List<String> instances;
    private final Duration betweenRequests;
    private final long deadline;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Event, Long> counts = new ConcurrentHashMap<>();
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final List<Thread> callers;
    private volatile boolean closed;

    /** Starts the callers. They stop by themselves at the limit, and at the first fault. */
    public Auditor(Ledger ledger, List<String> instances, int callerCount, Duration betweenRequests, Duration limit) {
        this.ledger = ledger;
        this.instances = instances;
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

    /** Each wrong walk, and each answer that is neither a page, a rollback nor a 503 with Retry-After. */
    public List<String> faults() {
        return List.copyOf(faults);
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
            Walk walk = new Walk(ledger, random, SLOTS_WALKED);
            for (int i = 0;
                    i < MAX_REQUESTS_EACH && !closed && faults.isEmpty() && System.nanoTime() - deadline < 0;
                    i++) {
                Event event = step(walk, instances.get(random.nextInt(instances.size())));
                counts.merge(event, 1L, Long::sum);
                if (event == Event.WALK) {
                    walk = new Walk(ledger, random, SLOTS_WALKED);
                }
                Thread.sleep(betweenRequests.toMillis() + (event == Event.REFUSAL ? 50 : 0));
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            faults.add(e.toString());
        }
    }

    private Event step(Walk walk, String instance) throws IOException, InterruptedException {
        URI url = URI.create(instance + walk.nextRequest());
        HttpResponse<String> answer = http.send(
                HttpRequest.newBuilder(url).timeout(Duration.ofMinutes(1)).build(),
                HttpResponse.BodyHandlers.ofString());
        JsonNode body = JSON.readTree(answer.body());
        if (answer.statusCode() == 200) {
            return walk.accept(body) ? Event.WALK : Event.PAGE;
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
}
