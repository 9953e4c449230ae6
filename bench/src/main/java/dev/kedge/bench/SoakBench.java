package dev.kedge.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.audit.Auditor;
import dev.kedge.simulator.audit.Ledger;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** A long run under forks and walkers. It fails on a wrong page, on a breach that `verify` finds, or on a ledger that is not a fresh import's. */
final class SoakBench {
    private static final int WALKERS = 8;
    private static final int SAMPLES = 20;
    private static final int DEEPEST_FORK = 30;
    private static final Duration KEPT = Duration.ofHours(1);
    private static final Duration BETWEEN_BLOCKS = Duration.ofMillis(100);
    private static final Duration LONGEST_CATCH_UP = Duration.ofMinutes(2);
    private static final List<String> LEDGER_LISTS = List.of("epochs", "pools", "stakes", "rewards");

    private final Lab lab;
    private final SoakOptions options;
    private final Report report;
    private final Duration length;
    private final ChainShape shape;
    private final ChainGenerator generator;
    private final Ledger ledger;
    private final RelayChain chain = new RelayChain();
    private final List<ForgedBlock> blocks = new ArrayList<>();
    private final Random random = new Random(2);
    private final List<Double> heap = new ArrayList<>();
    private int forks;
    private int forksOverBoundaries;

    SoakBench(Lab lab, SoakOptions options, Report report) {
        this.lab = lab;
        this.options = options;
        this.report = report;
        length = Duration.ofSeconds(Math.round(60 * options.minutes));
        ChainShape usual = ChainShape.mainnetCalibrated(2).withEpochLength(1_000);
        // With mainnet's k, nothing could be pruned for the first four minutes.
        shape = options.pruned ? usual.withSecurityParameter(2 * DEEPEST_FORK) : usual;
        generator = new ChainGenerator(shape);
        ledger = new Ledger(generator);
    }

    void measure() throws Exception {
        replaceLast(0);
        Path config = ChainFiles.writeConfig(lab.folder("soak"), shape);
        DatabaseUrl url = lab.newDatabase();
        try (Relay relay = Relay.onPort(0, chain, generator.genesis().network().magic());
                SoakedRun kedge = new SoakedRun(lab, url, arguments(relay, config))) {
            Auditor auditor = new Auditor(
                    ledger,
                    List.of(kedge.api().base()),
                    WALKERS,
                    Duration.ofMillis(10),
                    length,
                    options.pruned ? KEPT : null);
            int kills = soak(kedge, auditor);
            require(auditor.faults().isEmpty(), String.valueOf(auditor.faults()));
            require(auditor.count(Auditor.Event.WALK) > 0, "no walk ended");
            require(!options.pruned || auditor.count(Auditor.Event.PRUNED) > 0, "no walk met what was pruned");
            require(!options.kills || kills > 0, "it was too short for a kill");
            awaitTip(kedge.api());
            Lab.requireLedger(url, true);
            try (Child verify = lab.start(url, "verify")) {
                verify.awaitSuccess();
            }
            requireLedgerOfAnImport(kedge.api(), config);
            addFigures(auditor, kills);
        }
    }

    private List<Object> arguments(Relay relay, Path config) {
        List<Object> arguments =
                new ArrayList<>(List.of("run", "--port", 0, "--relay", relay.address(), "--node-config", config));
        if (options.pruned) {
            arguments.addAll(List.of("--keep-history", KEPT.toHours() + "h"));
        }
        return arguments;
    }

    /** Returns the number of kills. The chain moves on while `run` is away. */
    private int soak(SoakedRun kedge, Auditor auditor) throws Exception {
        CountDownLatch ended = new CountDownLatch(1);
        FutureTask<Integer> kills = new FutureTask<>(() -> options.kills ? kedge.killUntil(ended, auditor) : 0);
        Thread killer = new Thread(kills, "killer");
        killer.start();
        try (auditor) {
            long start = System.nanoTime();
            for (int sample = 1; sample <= SAMPLES && auditor.faults().isEmpty(); ) {
                replaceLast(nextDepth());
                Thread.sleep(BETWEEN_BLOCKS.toMillis());
                if (System.nanoTime() - start >= length.toNanos() / SAMPLES * sample) {
                    sample++;
                    // A process that is killed every few seconds shows no leak.
                    if (!options.kills) {
                        heap.add(kedge.liveHeapMegabytes());
                    }
                }
            }
        } finally {
            ended.countDown();
            killer.join();
        }
        return kills.get();
    }

    /** Half of the boundaries are undone at once, besides those that a later fork reaches. */
    private int nextDepth() {
        boolean atBoundary = blocks.size() > 1 && epochOf(blocks.size() - 2) < epochOf(blocks.size() - 1);
        return random.nextInt(atBoundary ? 2 : 10) > 0
                ? 0
                : Math.min(generator.undoableDepth(), 1 + random.nextInt(random.nextInt(10) > 0 ? 3 : DEEPEST_FORK));
    }

    /** Replaces so many blocks by one more. */
    private void replaceLast(int depth) {
        if (depth > 0) {
            generator.undo(depth);
            forks++;
            forksOverBoundaries += generator.ledger().state().epoch() < epochOf(blocks.size() - 1) ? 1 : 0;
        }
        List<ForgedBlock> branch = Stream.generate(generator::next)
                .limit(depth + 1L)
                .map(ledger::add)
                .toList();
        chain.switchTo(depth, branch);
        blocks.subList(blocks.size() - depth, blocks.size()).clear();
        blocks.addAll(branch);
    }

    private long epochOf(int height) {
        return blocks.get(height).header().slot() / shape.epochLength();
    }

    private void addFigures(Auditor auditor, int kills) {
        if (options.kills) {
            report.figure("Kills in the soak", kills, "");
        } else {
            report.atMost(
                    1.2,
                    "Live heap in the last quarter of a soak of " + length.toSeconds() + " s",
                    "the second quarter",
                    new Comparison(
                            Report.median(heap.subList(SAMPLES * 3 / 4, SAMPLES)),
                            Report.median(heap.subList(SAMPLES / 4, SAMPLES / 2))),
                    "MB");
        }
        report.figure("Forks in the soak", forks, "");
        report.figure("Those that undid a boundary between epochs", forksOverBoundaries, "");
        report.figure("Walks in the soak, none of them wrong", (double) auditor.count(Auditor.Event.WALK), "");
        report.figure("409s that they recovered from", (double) auditor.count(Auditor.Event.ROLLED_BACK), "");
        if (options.pruned) {
            report.figure("Walks that were rightly told of pruning", (double) auditor.count(Auditor.Event.PRUNED), "");
        }
    }

    private void awaitTip(Caller soaked) throws IOException, InterruptedException {
        String tip = blocks.get(blocks.size() - 1).header().hash().hex();
        for (long start = System.nanoTime();
                !soaked.get("/v1/tip").get("hash").asText().equals(tip);
                Thread.sleep(100)) {
            require(System.nanoTime() - start < LONGEST_CATCH_UP.toNanos(), "the index does not reach the tip");
        }
    }

    private void requireLedgerOfAnImport(Caller soaked, Path config) throws Exception {
        Path files = lab.folder("soaked-chain");
        try (ChainFiles.Chunks chunks =
                new ChainFiles.Chunks(files, generator.genesis().network())) {
            blocks.forEach(chunks::add);
        }
        Imported fresh = Imported.of(lab, lab.kedge(), List.of(files, "--node-config", config));
        try (Serving imported = Serving.start(lab, lab.kedge(), fresh.url())) {
            for (String list : LEDGER_LISTS) {
                require(
                        walk(soaked, list).equals(walk(imported.api(), list)),
                        "its " + list + " are not those of a fresh import");
            }
        }
    }

    private static List<JsonNode> walk(Caller api, String list) throws IOException {
        List<JsonNode> items = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = api.get("/v1/" + list + "?limit=1000" + (cursor.isEmpty() ? "" : "&cursor=" + cursor));
            page.get("items").forEach(items::add);
            cursor = page.get("nextCursor").textValue();
        }
        return items;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException("The soak failed: " + otherwise);
        }
    }
}
