package dev.kedge.api.http;

import dev.kedge.query.Problem;
import io.javalin.http.Context;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Times and counts requests. Its labels are routes as declared, statuses and codes: never what a caller wrote. */
final class RequestMeters {
    private static final String ROUTE = "kedge.route";
    private static final String PROBLEM = "kedge.problem";
    private static final String WAITED = "kedge.waited";
    private static final Duration[] BUCKETS = LongStream.of(2, 5, 10, 25, 100, 250, 1_000, 5_000, 20_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private record Labels(String route, int status, boolean waited) {}

    private final MeterRegistry registry;
    private final Map<Labels, Timer> timers = new ConcurrentHashMap<>();

    RequestMeters(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("kedge.unsent", UnsentResponse::bytes)
                .baseUnit("bytes")
                .description("Of large or late answers that clients have not taken yet")
                .register(registry);
        // Every counter is registered at zero, so that the first problem of each kind shows as a rise.
        Arrays.stream(Problem.Code.values()).forEach(this::problems);
    }

    static void noteRoute(Context request, String declaredPath) {
        request.attribute(ROUTE, declaredPath);
    }

    static void noteProblem(Context request, Problem problem) {
        request.attribute(PROBLEM, problem.code());
    }

    static void noteWait(Context request) {
        request.attribute(WAITED, true);
    }

    void answered(Context request, float millis) {
        Labels labels = new Labels(
                Objects.toString(request.attribute(ROUTE), "none"),
                request.statusCode(),
                request.attribute(WAITED) != null);
        timers.computeIfAbsent(labels, this::timer).record((long) (millis * 1_000), TimeUnit.MICROSECONDS);
        Problem.Code code = request.attribute(PROBLEM);
        if (code != null) {
            problems(code).increment();
        }
    }

    private Timer timer(Labels labels) {
        return Timer.builder("kedge.requests")
                .description("Requests answered")
                .tag("route", labels.route())
                .tag("status", String.valueOf(labels.status()))
                .tag("waited", String.valueOf(labels.waited()))
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    private Counter problems(Problem.Code code) {
        return Counter.builder("kedge.problems")
                .description("Errors answered")
                .tag("code", code.toString())
                .register(registry);
    }
}
