package dev.kedge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.postgres.ScratchFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It stops every embedded server that a command has open in this JVM")
class ShutdownTest {
    /** PostgreSQL removes its pid file as the last step of a clean stop. */
    @Test
    void theEmbeddedServerHasStoppedBeforeTheProcessEndsEvenIfTheCommandHasNot() throws IOException {
        try (ScratchFolder folder = ScratchFolder.create("shutdown-");
                DatabaseOptions.Database heldByTheCommand = DatabaseOptions.Database.in(folder.path())) {
            assertThat(heldByTheCommand.embedded()).isNotNull();
            assertThat(pidFilesIn(folder.path())).isOne();
            assertThat(new Shutdown().stop(Duration.ZERO)).isOne();
            assertThat(pidFilesIn(folder.path())).isZero();
        }
    }

    private static long pidFilesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder, 2)) {
            return files.filter(file -> file.endsWith("postmaster.pid")).count();
        }
    }
}
