package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The first sync: by files, by relay, and what PostgreSQL alone needs for the same rows. */
record LoadingBench(Lab lab, Report report, int repeats) {

    /** Leaves both chains indexed, the small one first. */
    List<Imported> measure(SampleChain small, SampleChain large) throws Exception {
        Imported onSmall = againstFloor(2, "small", small);
        List<Double> runs = new ArrayList<>();
        for (int i = 0; i < repeats; i++) {
            runs.add(following(small, i == 0));
        }
        report.atMost(
                1.5, "Catching up through `run`, small chain", Report.median(runs), "`import`", onSmall.seconds(), "s");
        Imported onLarge = againstFloor(1.5, "large", large);
        report.atMost(
                1.3,
                "Import time per transaction, large chain",
                1e6 * onLarge.seconds() / large.transactions(),
                "small chain",
                1e6 * onSmall.seconds() / small.transactions(),
                "µs");
        report.atMost(
                1.5,
                "The large chain's database on disk",
                onLarge.megabytes(),
                "its raw blocks",
                large.bytes() / 1e6,
                "MB");
        report.figure("Importing the large chain", large.transactions() / onLarge.seconds(), "transactions/s");
        return List.of(onSmall, onLarge);
    }

    private Imported againstFloor(double target, String size, SampleChain chain) throws Exception {
        List<Double> floors = new ArrayList<>();
        Imported last = Imported.median(lab, repeats, () -> {
            Imported imported = Imported.of(lab, Lab.KEDGE, chain);
            floors.add(floor(imported));
            return imported;
        });
        report.atMost(
                target,
                "`import` of the " + size + " chain, until ready to serve",
                last.seconds(),
                "PostgreSQL copying and indexing the same rows",
                Report.median(floors),
                "s");
        return last;
    }

    /** Binary COPY from files on the server into bare tables, and then every index and key, one statement at a time. */
    private double floor(Imported finished) throws Exception {
        Path dump = lab.folder("dump");
        List<String> tables = column(
                finished.url(),
                "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('kedge_migration', 'sync_state')");
        tables.forEach(table ->
                Lab.execute(finished.url(), "COPY " + table + " TO '" + dump.resolve(table) + "' (FORMAT binary)"));
        DatabaseUrl url = lab.newDatabase();
        Migrations.apply(url);
        List<String> indexes = column(url, "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'");
        column(
                        url,
                        "SELECT format('ALTER TABLE %s DROP CONSTRAINT %s', conrelid::regclass, conname) FROM pg_constraint WHERE connamespace = 'public'::regnamespace")
                .forEach(drop -> Lab.execute(url, drop));
        column(url, "SELECT 'DROP INDEX ' || indexname FROM pg_indexes WHERE schemaname = 'public'")
                .forEach(drop -> Lab.execute(url, drop));
        double seconds = Lab.seconds(() -> Sessions.read(
                url,
                sql -> Stream.concat(
                                tables.stream()
                                        .map(table -> "COPY " + table + " FROM '" + dump.resolve(table)
                                                + "' (FORMAT binary)"),
                                indexes.stream())
                        .mapToInt(sql::execute)
                        .sum()));
        lab.drop(url);
        return seconds;
    }

    private double following(SampleChain sample, boolean withMemory) throws Exception {
        RelayChain chain = new RelayChain();
        try (Stream<Path> chunks = Files.list(sample.folder().resolve("immutable"))) {
            for (Path chunk : chunks.sorted().toList()) {
                chain.appendFile(chunk, sample.network().blockReader());
            }
        }
        DatabaseUrl url = lab.newDatabase();
        long start = System.nanoTime();
        try (Relay relay = Relay.onPort(0, chain, sample.network().magic());
                Child kedge = lab.kedge(
                        url, "run", "--no-api", "--relay", relay.address(), "--node-config", sample.config())) {
            kedge.await("At the tip");
            while (Sessions.read(url, SyncState::read).indexesToBuild() > 0) {
                Thread.sleep(100);
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (withMemory) {
                report.figure(
                        "Peak memory of the Java process while catching up, under -Xmx1g", kedge.peakMegabytes(), "MB");
            }
            return seconds;
        } finally {
            lab.drop(url);
        }
    }

    private static List<String> column(DatabaseUrl url, String query) {
        return Sessions.read(url, sql -> sql.fetch(query).getValues(0, String.class));
    }
}
