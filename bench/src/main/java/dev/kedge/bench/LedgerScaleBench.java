package dev.kedge.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.ledger.LedgerIndex;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;

/** Measures the ledger with as many accounts, pools, DReps and proposals as mainnet is planned for, in a `run` that follows a relay and serves meanwhile. */
final class LedgerScaleBench {
    /** The rewards of this epoch's end are the first that all pools have earned. */
    private static final int IMPORTED_UP_TO_EPOCH = 3;

    /** The accounts' totals are stored once in so many epochs, so the disk is measured over as many. */
    private static final int BOUNDARIES = 8;

    private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

    private final Lab lab;
    private final Report report;
    private final int accounts;
    private final StakingChain chain;
    private final RelayChain relayed = new RelayChain();

    /** The time until the API showed some blocks, and the milliseconds of each request that it answered meanwhile. */
    private record Step(double seconds, double cpuSeconds, List<Double> requests) {}

    LedgerScaleBench(Lab lab, Report report, int accounts) throws IOException {
        this.lab = lab;
        this.report = report;
        this.accounts = accounts;
        chain = new StakingChain(lab.folder("staking"), accounts, Math.max(100, accounts / 500));
    }

    void measure() throws Exception {
        Path folder = lab.folder("staking");
        try (ChainFiles.Chunks chunks = new ChainFiles.Chunks(folder, chain.network())) {
            chain.restOf(IMPORTED_UP_TO_EPOCH - 1).forEachOrdered(chunks::add);
            chunks.add(chain.next());
        }
        Imported index = Imported.of(lab, lab.kedge(), List.of(folder, "--node-config", chain.config()));
        report.figure(
                String.format(Locale.ROOT, "Importing %,d delegating accounts, under -Xmx1g", accounts),
                index.seconds(),
                "s");
        relayed.append(chain.tip());
        try (Relay relay = Relay.onPort(0, relayed, chain.network().magic());
                Child kedge = lab.start(index.url(), "run", "--port", 0, "--relay", relay.address())) {
            relay.script().delayReplies(Duration.ZERO);
            Caller api = kedge.api();
            kedge.await("Following");
            kedge.ignoreOutput();
            Step load = follow(kedge, api, 0, List.of(chain.next()));
            report.figure("The first block after a start, which loads the ledger", load.seconds(), "s");
            report.figure("Its CPU time, with PostgreSQL's", load.cpuSeconds(), "s");
            boundaries(kedge, api, index);
            requireGovernance(api);
            report.figure("The live heap after those boundaries", kedge.liveHeapMegabytes(), "MB");
            undo(kedge, api);
        }
        Lab.requireLedger(index.url(), true);
    }

    private void boundaries(Child kedge, Caller api, Imported index) throws Exception {
        double bytesBefore = ledgerBytes(index);
        List<Step> steps = new ArrayList<>();
        for (int epoch = IMPORTED_UP_TO_EPOCH; steps.size() < BOUNDARIES; epoch++) {
            follow(kedge, api, 0, chain.restOf(epoch).toList());
            steps.add(follow(kedge, api, 0, List.of(chain.next())));
        }
        Step slowest = Collections.max(steps, Comparator.comparingDouble(Step::seconds));
        report.limit(
                20,
                String.format(
                        Locale.ROOT,
                        "The slowest of %d epoch boundaries, with %,d DReps and %d open proposals",
                        BOUNDARIES,
                        StakingChain.DREPS,
                        StakingChain.PROPOSALS),
                slowest.seconds(),
                "s",
                "");
        report.figure("Its CPU time, with PostgreSQL's and the requests'", slowest.cpuSeconds(), "s");
        report.figure(
                "Requests that one caller had answered during it",
                slowest.requests().size(),
                "");
        report.figure(
                "The slowest request during any boundary",
                Collections.max(
                        steps.stream().flatMap(step -> step.requests().stream()).toList()),
                "ms");
        report.limit(
                24,
                "The ledger's disk for each account and epoch",
                (ledgerBytes(index) - bytesBefore) / accounts / BOUNDARIES,
                "bytes",
                "");
        double paid = index.number("SELECT count(*) FROM snapshot_event WHERE paid AND size >= " + accounts);
        if (paid != BOUNDARIES) {
            throw new IllegalStateException(paid + " boundaries paid the accounts, and not " + BOUNDARIES);
        }
    }

    /** The ledger passes over a vote or a delegation that it cannot place, and the boundaries would then have had less to count. */
    private static void requireGovernance(Caller api) throws IOException {
        long tallied = api.get("/v1/proposals?status=open&limit=100")
                .get("items")
                .valueStream()
                .filter(proposal -> proposal.at("/tally/dreps/yes").asLong() > 0)
                .count();
        int dreps = 0;
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = api.get("/v1/dreps?status=active&limit=1000" + cursor);
            for (JsonNode drep : page.get("items")) {
                dreps += drep.get("votingPower").asLong() > 0 ? 1 : 0;
            }
            cursor = page.hasNonNull("nextCursor")
                    ? "&cursor=" + page.get("nextCursor").asText()
                    : null;
        }
        if (tallied != StakingChain.PROPOSALS || dreps != StakingChain.DREPS) {
            throw new IllegalStateException(
                    "Only " + tallied + " open proposals have votes, and " + dreps + " DReps have stake");
        }
    }

    private void undo(Child kedge, Caller api) throws Exception {
        follow(kedge, api, 0, chain.restOf(IMPORTED_UP_TO_EPOCH + BOUNDARIES).toList());
        ForgedBlock last = chain.tip();
        follow(kedge, api, 0, List.of(chain.next(), chain.next(), chain.next()));
        Step undone = follow(kedge, api, 3, chain.forkAfter(last, 4));
        report.figure("A fork that undoes three blocks and a boundary", undone.seconds(), "s");
    }

    /** Replaces the relay's last blocks with these, and asks for accounts until the index has them. */
    private Step follow(Child kedge, Caller api, int depth, List<ForgedBlock> blocks) throws Exception {
        String wanted = chain.tip().header().hash().hex();
        List<Double> requests = new ArrayList<>();
        Instant deadline = Instant.now().plus(LONGEST_WAIT);
        double cpuBefore = kedge.cpuSeconds() + lab.serverCpuSeconds();
        double seconds = Lab.seconds(() -> {
            relayed.switchTo(depth, blocks);
            do {
                requests.add(api.millis("/v1/accounts/"
                        + StakingChain.rewardAddressOf(
                                ThreadLocalRandom.current().nextInt(accounts))));
                if (Instant.now().isAfter(deadline)) {
                    throw new IllegalStateException("The index did not reach the relay's tip, " + wanted);
                }
            } while (!api.get("/v1/blocks/latest").get("hash").asText().equals(wanted));
        });
        return new Step(seconds, kedge.cpuSeconds() + lab.serverCpuSeconds() - cpuBefore, requests);
    }

    /** All the ledger's tables, with their B-trees. */
    private static double ledgerBytes(Imported index) {
        return new LedgerIndex()
                .tables().stream()
                        .mapToDouble(table -> index.number("SELECT pg_total_relation_size('" + table.name() + "')"))
                        .sum();
    }
}
