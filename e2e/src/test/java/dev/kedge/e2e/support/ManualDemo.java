package dev.kedge.e2e.support;

import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestWriter;
import java.util.stream.Stream;

/** {@code kedge demo --manual} as a process, on a database of the tests' server. */
public final class ManualDemo implements AutoCloseable {
    private final TestWriter database = new TestWriter();
    public final KedgeProcess process;

    public ManualDemo(Object... options) {
        process = new KedgeProcess(Stream.concat(
                                Stream.of("demo", "--manual", "--port", 0, "--db-url", database.url.withPassword()),
                                Stream.of(options))
                        .toArray())
                .awaitOutput("Ctrl-C");
    }

    public String url() {
        return process.http().base();
    }

    @Override
    public void close() {
        try (database) {
            process.close();
        }
    }
}
