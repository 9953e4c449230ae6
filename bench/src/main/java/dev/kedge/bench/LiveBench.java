package dev.kedge.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.write.IndexWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Pages and waiting callers while blocks and forks arrive through `run`. */
final class LiveBench {
    private static final int BLOCKS = 100;
    private static final Duration BETWEEN_BLOCKS = Duration.ofMillis(100);
    private static final Duration LONGEST_CATCH_UP = Duration.ofSeconds(30);

    private final Indexed index;
    private final RelayChain chain = new RelayChain();

    private LiveBench(Indexed index) {
        this.index = index;
    }

    static void measure(Lab lab, Indexed index, Report report) throws Exception {
        new LiveBench(index).run(lab, report);
    }

    private void run(Lab lab, Report report) throws Exception {
        // The relay needs a block in common with the index.
        ForgedBlock common = index.chain().generator().next();
        try (IndexWriter writer = IndexWriter.open(index.url())) {
            writer.append(index.chain().decode(List.of(common)));
        }
        chain.append(common);
        ExecutorService other = Executors.newSingleThreadExecutor();
        try (Relay relay = Relay.onPort(0, chain, index.chain().network().magic());
                Child kedge = lab.start(index.url(), "run", "--port", 0, "--relay", relay.address())) {
            relay.script().delayReplies(Duration.ZERO);
            Caller api = kedge.api();
            kedge.await("Following");
            String page = "/v1/transactions?sort=-chain&address=" + index.cast().busiestKey();
            api.compare(page, page);

            Future<?> moving = other.submit(this::growAndFork);
            List<Double> millis = new ArrayList<>();
            while (!moving.isDone()) {
                millis.add(api.millis(page));
            }
            moving.get();
            awaitRelaysTip(api);
            report.figure(
                    "A page of 100 while 10 blocks and a fork arrive each second, p50", Report.median(millis), "ms");
            report.figure("The same, p99", Report.percentile(millis, 0.99), "ms");
            report.figure(
                    "From a block's arrival at the relay to a waiting caller's answer, p50",
                    Report.median(wakings(api, other)),
                    "ms");
        } finally {
            other.shutdownNow();
        }
    }

    private int growAndFork() throws InterruptedException {
        for (int block = 1; block <= BLOCKS; block++) {
            int depth = block % 10 == 0 ? 2 : 0;
            if (depth > 0) {
                index.chain().generator().undo(depth);
            }
            chain.switchTo(
                    depth,
                    Stream.generate(index.chain().generator()::next)
                            .limit(depth + 1L)
                            .toList());
            Thread.sleep(BETWEEN_BLOCKS.toMillis());
        }
        return BLOCKS;
    }

    /** A list cannot start after a block that is not indexed yet. */
    private void awaitRelaysTip(Caller api) throws IOException, InterruptedException {
        String wanted = chain.tip().point().hash().toString();
        Instant deadline = Instant.now().plus(LONGEST_CATCH_UP);
        while (!api.get("/v1/blocks/latest").get("hash").asText().equals(wanted)) {
            if (Instant.now().isAfter(deadline)) {
                throw new IllegalStateException("The index did not reach the relay's tip, " + wanted);
            }
            Thread.sleep(5);
        }
    }

    private List<Double> wakings(Caller api, ExecutorService other) throws Exception {
        String list = "/v1/blocks?wait=10&after=" + chain.tip().point().hash();
        String cursor = api.get(list).get("followCursor").asText();
        List<Double> millis = new ArrayList<>();
        for (int i = 0; i < BLOCKS / 2; i++) {
            String path = list + "&cursor=" + cursor;
            Future<JsonNode> waiter = other.submit(() -> api.get(path));
            ForgedBlock block = index.chain().generator().next();
            Thread.sleep(BETWEEN_BLOCKS.toMillis());
            millis.add(1_000
                    * Lab.seconds(() -> {
                        chain.append(block);
                        waiter.get();
                    }));
            cursor = waiter.get().get("followCursor").asText();
        }
        return millis;
    }
}
