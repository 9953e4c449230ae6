package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A database that one run of `import` has filled.
 *
 * @param seconds until it was ready to serve
 * @param cpuSeconds Java's and PostgreSQL's together. It is right only if no other child process ends meanwhile.
 * @param disk as the import left it
 */
record Imported(DatabaseUrl url, double seconds, double cpuSeconds, DiskUse disk) {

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
        double cpuBefore = CpuTime.ofEndedChildren() + lab.serverCpuSeconds();
        double seconds = Lab.seconds(() -> {
            try (Child kedge = lab.start(launcher, Lab.USUAL_HEAP, url, command)) {
                kedge.awaitSuccess();
            }
        });
        return new Imported(
                url, seconds, CpuTime.ofEndedChildren() + lab.serverCpuSeconds() - cpuBefore, DiskUse.of(url));
    }

    double number(String query) {
        return Sessions.read(url, sql -> sql.fetchSingle(query).get(0, Double.class));
    }
}
