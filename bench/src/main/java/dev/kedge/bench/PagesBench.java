package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.simulator.chain.Cast;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

/** The time of a page, against the release on the same chain. */
record PagesBench(Caller kedge, Caller release, Report report) {
    static final List<String> OF_AN_ADDRESS = List.of(
            "/v1/transactions?address={a}",
            "/v1/utxos?address={a}",
            "/api/v0/addresses/{a}/transactions",
            "/api/v0/addresses/{a}/utxos");

    /** The lists that the release has too, but for `holdings`, which needs a filter. */
    private static final List<String> NEWEST_FIRST = List.of(
            "blocks?sort=-chain",
            "transactions?sort=-chain",
            "addresses?sort=-firstSeen",
            "credentials?sort=-firstSeen",
            "assets?sort=-firstSeen",
            "mints?sort=-chain",
            "utxos?sort=-chain",
            "movements?sort=-chain",
            "certificates?sort=-chain",
            "votes?sort=-chain");

    private static final int BUSY_ADDRESSES = 11;

    void measure(SampleChain chain) throws Exception {
        Cast cast = chain.generator().cast();
        List<String> busy = cast.addresses().stream()
                .limit(BUSY_ADDRESSES)
                .map(String::valueOf)
                .toList();
        for (String route : OF_AN_ADDRESS) {
            RoutePaths paths = new RoutePaths(route, busy);
            compare(paths.name() + " of busy addresses", paths.all());
        }
        String history = "{\"addresses\": [\"%s\"], \"limit\": 100, \"untilBlock\": \"%s\"}"
                .formatted(
                        cast.busiestKey(),
                        requireNonNull(chain.generator().tip()).hash());
        judge(
                "Carp's `/transaction/history` of the busiest key",
                Caller.compare(() -> carpMillis(kedge, history), () -> carpMillis(release, history)));
        for (String list : NEWEST_FIRST) {
            compare("`/v1/" + list + "`", List.of("/v1/" + list));
        }
        compare(
                "`/v1/holdings` of a policy",
                List.of("/v1/holdings?policy=" + cast.policies().get(1)));
    }

    private void compare(String what, List<String> paths) throws Exception {
        for (String path : paths) {
            if (rows(kedge, path) != rows(release, path)) {
                throw new IllegalStateException(path + " has " + rows(kedge, path) + " rows, and " + rows(release, path)
                        + " in " + Release.NAME);
            }
        }
        judge(what, Caller.compare(inRotation(kedge, paths), inRotation(release, paths)));
    }

    private void judge(String what, Comparison millis) {
        report.atMost(1, "A page of " + what, Release.NAME, millis, "ms");
    }

    private static Callable<Double> inRotation(Caller api, List<String> paths) {
        AtomicInteger sent = new AtomicInteger();
        return () -> api.millis(paths.get(sent.getAndIncrement() % paths.size()));
    }

    private static double carpMillis(Caller api, String body) throws Exception {
        return 1_000 * Lab.seconds(() -> api.post("/transaction/history", body));
    }

    private static int rows(Caller api, String path) throws IOException {
        JsonNode page = api.get(path);
        return (page.isArray() ? page : page.get("items")).size();
    }
}
