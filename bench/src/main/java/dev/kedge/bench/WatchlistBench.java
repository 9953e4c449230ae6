package dev.kedge.bench;

import dev.kedge.api.access.ApiKey;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Movement;
import dev.kedge.client.Watchlist;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.IndexWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows two watchlists that have the same rows, each in a database of its own, and counts PostgreSQL's buffers. */
record WatchlistBench(Lab lab, SampleChain chain, Report report) {
    private static final int FEW = 1_000;
    private static final int MANY = 1_000_000;
    private static final int BLOCKS = 500;
    private static final String KEY = "bench";
    private static final String BUFFERS = """
            SELECT sum(pg_stat_get_blocks_fetched(oid))::float8 FROM pg_class WHERE relnamespace = 'public'::regnamespace""";

    private record Followed(List<Movement> rows, double buffers, double seconds) {}

    void measure() throws Exception {
        Path rules = Files.writeString(
                lab.folder("watchlist").resolve("rules"),
                "keys: [{name: bench, sha256: " + ApiKey.sha256(KEY) + ", watchlists: true}]");
        Indexed few = Indexed.of(lab, chain);
        Indexed many = Indexed.of(lab, chain);
        fill(few, FEW, rules);
        report.figure("Adding a million subjects to a watchlist", fill(many, MANY, rules), "s");
        List<DecodedBlock> blocks = chain.decode(
                Stream.generate(chain.generator()::next).limit(BLOCKS).toList());

        Followed ofFew = follow(few, blocks, rules);
        Followed ofMany = follow(many, blocks, rules);

        if (ofFew.rows.isEmpty() || !ofFew.rows.equals(ofMany.rows)) {
            throw new IllegalStateException("The two watchlists must have the same rows");
        }
        report.atMost(
                1.5,
                "Following a watchlist of a million over " + BLOCKS + " blocks",
                "of a thousand",
                new Comparison(ofMany.buffers, ofFew.buffers, 0),
                "buffers");
        report.figure(
                "Its " + Report.count(ofMany.rows.size()) + " rows, from a server that has just started",
                ofMany.seconds,
                "s");
        try (Serving server = Serving.start(lab, lab.kedge(), many.url(), "--access", rules)) {
            report.figure(
                    "Its balance",
                    Lab.seconds(() ->
                            clientOf(server).watchlist("deposits").balance().get()),
                    "s");
        }
    }

    /** The first thousand are the chain's own. */
    private double fill(Indexed index, int subjects, Path rules) throws Exception {
        List<String> addresses = Stream.concat(
                        index.cast().addresses().stream().distinct().limit(FEW),
                        IntStream.range(0, subjects)
                                .mapToObj(number -> Twins.address(Credential.key(Twins.hash(-1 - number)), 9)))
                .limit(subjects)
                .map(Address::toString)
                .toList();
        try (Serving server = Serving.start(lab, lab.kedge(), index.url(), "--access", rules)) {
            Watchlist list = clientOf(server).watchlist("deposits").create();
            return Lab.seconds(() -> list.add(addresses));
        }
    }

    private Followed follow(Indexed index, List<DecodedBlock> blocks, Path rules) throws Exception {
        try (IndexWriter writer = IndexWriter.open(index.url())) {
            writer.append(blocks);
        }
        Lab.execute(index.url(), "VACUUM ANALYZE");
        double before = buffers(index.url());
        List<Movement> rows = new ArrayList<>();
        double seconds;
        try (Serving server = Serving.start(lab, lab.kedge(), index.url(), "--access", rules)) {
            seconds = Lab.seconds(() -> rows.addAll(clientOf(server)
                    .movements()
                    .watchlist("deposits")
                    .pageSize(1_000)
                    .collect()
                    .items()));
        }
        return new Followed(rows, buffers(index.url()) - before, seconds);
    }

    /** A session reports what it has read at the latest as it ends. */
    private static double buffers(DatabaseUrl url) throws InterruptedException {
        while (Sessions.<Integer>read(
                        url,
                        sql -> sql.fetchSingle(
                                        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()")
                                .get(0, Integer.class))
                > 1) {
            Thread.sleep(100);
        }
        return Sessions.read(url, sql -> sql.fetchSingle(BUFFERS).get(0, Double.class));
    }

    private static KedgeClient clientOf(Serving server) {
        return KedgeClient.at(server.api().base()).withKey(KEY);
    }
}
