package dev.kedge.e2e.promises;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.store.TestDatabase;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a database of its own that holds what a release wrote. */
abstract class OnAStoredIndex {
    final Release release;
    final TestIndex index;

    @TempDir
    Path folder;

    OnAStoredIndex(Release release) {
        this.release = release;
        index = Release.restore(release.database());
    }

    @AfterEach
    void close() {
        index.close();
        TestDatabase.drop(index.url);
    }

    KedgeProcess kedge(Object... args) {
        return new KedgeProcess(Stream.concat(Stream.of(args), Stream.of("--db-url", index.url.withPassword()))
                .toArray());
    }

    JsonNode delegation(String route, Address staker) {
        return index.http()
                .post(route, Map.of("address", staker.toString(), "until", Map.of("absoluteSlot", 1_000_000)))
                .ok();
    }
}
