package dev.kedge.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Requests a second on Blockfrost's commonest routes, and the CPU time of each, against the release. */
record ThroughputBench(Lab lab, Subjects subjects, Report report) {
    private static final int CONNECTIONS = 8;

    /** So few leave the compiler a fair part of the cores. */
    private static final int WARMING_CONNECTIONS = 2;

    private static final int TURNS_TO_A_REPEAT = 3;
    private static final Duration TURN = Duration.ofSeconds(1);

    /** @param cpuSeconds of `serve` and PostgreSQL */
    private record Turn(Load.Burst burst, double cpuSeconds) {}

    /** Sends the three routes' requests, mixed, for the compiler to see. */
    void warmUp(Serving server, Duration length) throws Exception {
        List<String> mixed = new ArrayList<>();
        subjects.commonest().keySet().forEach(paths -> mixed.addAll(paths.all()));
        Collections.shuffle(mixed, new Random(1));
        new Load(server.api(), mixed).burst(WARMING_CONNECTIONS, length);
    }

    void measure(Serving kedge, Serving release, int repeats) throws Exception {
        for (Map.Entry<RoutePaths, Double> goal : subjects.commonest().entrySet()) {
            RoutePaths paths = goal.getKey();
            Load ours = new Load(kedge.api(), paths.all());
            Load theirs = new Load(release.api(), paths.all());
            Turns<Turn> turns =
                    Turns.take(TURNS_TO_A_REPEAT * repeats, () -> turn(kedge, ours), () -> turn(release, theirs));
            report.atLeast(
                    goal.getValue(),
                    paths.name() + " a second, over "
                            + Report.count(paths.subjects().size()) + " subjects",
                    Release.NAME,
                    turns.of(turn -> turn.burst().answers() / turn.burst().seconds()),
                    "");
            report.compare(
                    "The CPU time of each, with PostgreSQL's",
                    Release.NAME,
                    turns.of(turn -> 1e6 * turn.cpuSeconds() / turn.burst().answers()),
                    "µs");
            report.compare(
                    "That of the load itself",
                    "on " + Release.NAME,
                    turns.of(turn ->
                            1e6 * turn.burst().cpuSeconds() / turn.burst().answers()),
                    "µs");
        }
    }

    private Turn turn(Serving server, Load load) throws Exception {
        double before = server.process().cpuSeconds() + lab.serverCpuSeconds();
        Load.Burst burst = load.burst(CONNECTIONS, TURN);
        return new Turn(burst, server.process().cpuSeconds() + lab.serverCpuSeconds() - before);
    }
}
