package dev.kedge.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.network.Network;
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
import java.util.stream.Stream;

/** A long run under forks and walkers, in a small heap. It fails on a wrong page, or on a ledger that is not a fresh import's, and reports whether the heap grows. */
record SoakBench(Lab lab, Report report, ChainShape shape, Duration length) {
    private static final int WALKERS = 8;
    private static final int SAMPLES = 20;
    private static final Duration BETWEEN_BLOCKS = Duration.ofMillis(100);
    private static final Duration LONGEST_CATCH_UP = Duration.ofMinutes(2);
    private static final List<String> LEDGER_LISTS = List.of("epochs", "pools", "stakes", "rewards");

    void measure() throws Exception {
        ChainGenerator generator = new ChainGenerator(shape);
        Ledger ledger = new Ledger(generator);
        RelayChain chain = new RelayChain();
        List<ForgedBlock> blocks = new ArrayList<>(List.of(ledger.add(generator.next())));
        chain.append(blocks.get(0));
        Path config = ChainFiles.writeConfig(lab.folder("soak"), shape);
        Random random = new Random(2);
        List<Double> heap = new ArrayList<>();
        int forks = 0;
        int forksOverBoundaries = 0;
        try (Relay relay = Relay.onPort(0, chain, generator.genesis().network().magic());
                Child kedge = lab.start(
                        Lab.KEDGE,
                        "256m",
                        lab.newDatabase(),
                        "run",
                        "--port",
                        0,
                        "--relay",
                        relay.address(),
                        "--node-config",
                        config)) {
            String api = kedge.api().base();
            kedge.ignoreOutput();
            Auditor auditor = new Auditor(ledger, List.of(api), WALKERS, Duration.ofMillis(10), length);
            try (auditor) {
                for (long start = System.nanoTime();
                        heap.size() < SAMPLES && auditor.faults().isEmpty(); ) {
                    long epoch = epochOf(blocks.get(blocks.size() - 1));
                    // Half of the boundaries are undone at once, besides those that a later fork reaches.
                    boolean atBoundary = blocks.size() > 1 && epochOf(blocks.get(blocks.size() - 2)) < epoch;
                    int depth = random.nextInt(atBoundary ? 2 : 10) > 0
                            ? 0
                            : Math.min(generator.undoableDepth(), 1 + random.nextInt(random.nextInt(10) > 0 ? 3 : 30));
                    generator.undo(depth);
                    forks += depth > 0 ? 1 : 0;
                    forksOverBoundaries += generator.ledger().state().epoch() < epoch ? 1 : 0;
                    List<ForgedBlock> branch = Stream.generate(generator::next)
                            .limit(depth + 1L)
                            .map(ledger::add)
                            .toList();
                    chain.switchTo(depth, branch);
                    blocks.subList(blocks.size() - depth, blocks.size()).clear();
                    blocks.addAll(branch);
                    Thread.sleep(BETWEEN_BLOCKS.toMillis());
                    if (System.nanoTime() - start >= length.toNanos() / SAMPLES * (heap.size() + 1)) {
                        heap.add(kedge.liveHeapMegabytes());
                    }
                }
            }
            if (!auditor.faults().isEmpty() || auditor.count(Auditor.Event.WALK) == 0) {
                throw new IllegalStateException("The soak failed: " + auditor.faults());
            }
            requireLedgerOfAnImport(new Caller(api), generator.genesis().network(), config, blocks);
            report.atMost(
                    1.2,
                    "Live heap in the last quarter of a soak of " + length.toMinutes() + " minutes",
                    Report.median(heap.subList(SAMPLES * 3 / 4, SAMPLES)),
                    "the second quarter",
                    Report.median(heap.subList(SAMPLES / 4, SAMPLES / 2)),
                    "MB");
            report.figure("Forks in the soak", forks, "");
            report.figure("Those that undid a boundary between epochs", forksOverBoundaries, "");
            report.figure("Walks in the soak, none of them wrong", (double) auditor.count(Auditor.Event.WALK), "");
            report.figure("409s that they recovered from", (double) auditor.count(Auditor.Event.ROLLED_BACK), "");
        }
    }

    private long epochOf(ForgedBlock block) {
        return block.header().slot() / shape.epochLength();
    }

    private void requireLedgerOfAnImport(Caller soaked, Network network, Path config, List<ForgedBlock> blocks)
            throws Exception {
        String tip = blocks.get(blocks.size() - 1).header().hash().hex();
        for (long start = System.nanoTime();
                !soaked.get("/v1/tip").get("hash").asText().equals(tip);
                Thread.sleep(100)) {
            if (System.nanoTime() - start > LONGEST_CATCH_UP.toNanos()) {
                throw new IllegalStateException("The soak failed: the index does not reach the tip");
            }
        }
        JsonNode status = soaked.get("/v1/tip").get("ledger");
        if (!status.get("state").asText().equals("following")) {
            throw new IllegalStateException("The soak failed: its ledger is " + status);
        }
        Path files = lab.folder("soaked-chain");
        try (ChainFiles.Chunks chunks = new ChainFiles.Chunks(files, network)) {
            blocks.forEach(chunks::add);
        }
        Imported fresh = Imported.of(lab, Lab.KEDGE, List.of(files, "--node-config", config));
        try (Child kedge = lab.kedge(fresh.url(), "serve", "--port", 0)) {
            Caller imported = kedge.api();
            kedge.ignoreOutput();
            for (String list : LEDGER_LISTS) {
                if (!walk(soaked, list).equals(walk(imported, list))) {
                    throw new IllegalStateException(
                            "The soak failed: its " + list + " are not those of a fresh import");
                }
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
}
