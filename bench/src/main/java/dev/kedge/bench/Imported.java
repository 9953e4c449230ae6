package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.Sessions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A database that one run of `import` has filled, and how long that took until it was ready to serve. */
record Imported(DatabaseUrl url, double seconds) {

    static Imported of(Lab lab, Path launcher, SampleChain chain, Object... flags) throws Exception {
        return of(
                lab,
                launcher,
                Stream.concat(Stream.of(chain.folder(), "--node-config", chain.config()), Arrays.stream(flags))
                        .toList());
    }

    static Imported of(Lab lab, Path launcher, List<Object> arguments) throws Exception {
        DatabaseUrl url = lab.newDatabase();
        Object[] command =
                Stream.concat(Stream.of("import"), arguments.stream()).toArray();
        return new Imported(url, Lab.seconds(() -> {
            try (Child kedge = lab.start(launcher, Lab.USUAL_HEAP, url, command)) {
                kedge.await("The tip is");
            }
        }));
    }

    /** The last of some runs, with their median time. */
    static Imported median(Lab lab, int repeats, Callable<Imported> importing) throws Exception {
        List<Double> seconds = new ArrayList<>();
        while (true) {
            Imported imported = importing.call();
            seconds.add(imported.seconds());
            if (seconds.size() >= repeats) {
                return new Imported(imported.url(), Report.median(seconds));
            }
            lab.drop(imported.url());
        }
    }

    double number(String query) {
        return Sessions.read(url, sql -> sql.fetchSingle(query).get(0, Double.class));
    }

    /** A figure is worth nothing if the ledger had stopped while it was taken, or ran where it should not. */
    void requireLedger(boolean following) {
        Optional<StoredFault> fault = Sessions.read(url, StoredFault::read);
        if (fault.isEmpty() != following) {
            throw new IllegalStateException(fault.map(StoredFault::reason).orElse("The ledger should have stopped"));
        }
    }

    double megabytes() {
        return number("SELECT pg_database_size(current_database())") / 1e6;
    }
}
