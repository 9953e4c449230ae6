package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import dev.kedge.postgres.DatabaseUrl;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The round trips to PostgreSQL that a request makes, counted on the socket. */
record TripsBench(Lab lab, Subjects subjects, Report report) {
    private static final int REQUESTS = 100;
    private static final int FOR_A_THING = 2;
    private static final int FOR_A_PAGE = 3;

    void measure(DatabaseUrl url, Path release, DatabaseUrl released) throws Exception {
        Map<RoutePaths, Integer> goals = new LinkedHashMap<>();
        subjects.commonest().keySet().forEach(paths -> goals.put(paths, FOR_A_THING));
        goals.put(new RoutePaths("/v1/balance?address={a}", subjects.addresses()), FOR_A_THING);
        for (String page : PagesBench.OF_AN_ADDRESS) {
            goals.put(new RoutePaths(page, subjects.addresses()), FOR_A_PAGE);
        }
        List<RoutePaths> routes = List.copyOf(goals.keySet());
        List<List<Double>> ours = count(lab.kedge(), url, routes);
        List<List<Double>> theirs = count(release, released, routes);
        for (int i = 0; i < routes.size(); i++) {
            report.limit(
                    requireNonNull(goals.get(routes.get(i))),
                    "Round trips of " + routes.get(i).name() + " (at most " + Math.round(Collections.max(ours.get(i)))
                            + ")",
                    Report.median(ours.get(i)),
                    "",
                    Release.NAME + ": " + Report.amount(Report.median(theirs.get(i)), ""));
        }
    }

    /** The requests that are counted ask for other subjects than those before them, which fill what a server keeps for all. */
    private List<List<Double>> count(Path launcher, DatabaseUrl url, List<RoutePaths> routes) throws Exception {
        List<List<Double>> counts = new ArrayList<>();
        try (TripCounter counter = new TripCounter(url);
                Serving server = Serving.start(lab, launcher, counter.url(), "--db-connections", 1)) {
            for (RoutePaths route : routes) {
                List<String> paths = route.all();
                List<Double> trips = new ArrayList<>();
                for (int i = 0; i < 2 * REQUESTS; i++) {
                    long before = counter.ofBusiestConnection();
                    server.api().bytes(paths.get((counts.size() * 2 * REQUESTS + i) % paths.size()));
                    trips.add((double) (counter.ofBusiestConnection() - before));
                }
                counts.add(trips.subList(REQUESTS, trips.size()));
            }
        }
        return counts;
    }
}
