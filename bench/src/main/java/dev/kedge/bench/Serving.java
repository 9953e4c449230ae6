package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** A process that serves the API. */
record Serving(Child process, Caller api) implements AutoCloseable {

    static Serving start(Lab lab, Path launcher, DatabaseUrl url, Object... flags) throws IOException {
        return of(lab.start(
                launcher,
                Lab.USUAL_HEAP,
                url,
                Stream.concat(Stream.of("serve", "--port", 0), Arrays.stream(flags))
                        .toArray()));
    }

    static Serving of(Child started) throws IOException {
        Caller api = started.api();
        started.ignoreOutput();
        return new Serving(started, api);
    }

    @Override
    public void close() throws InterruptedException {
        process.close();
    }
}
