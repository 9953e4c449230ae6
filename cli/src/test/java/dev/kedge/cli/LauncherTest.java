package dev.kedge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package's launcher, through which `./kedge` and the Docker image start too. */
class LauncherTest {
    @TempDir
    Path folder;

    @BeforeEach
    void layOutAPackage() throws IOException {
        Files.createDirectory(folder.resolve("lib"));
        Files.copy(
                Path.of(System.getProperty("kedge.root"), "cli/src/package/kedge"),
                Files.createDirectory(folder.resolve("bin")).resolve("kedge"));
    }

    /** The machine may have no Java that warns, so a script stands in for one and prints what it is started with. */
    @Test
    void aRecentJavaIsAllowedNativeAccess() throws IOException {
        Path java = Files.createDirectories(folder.resolve("jdk/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"25.0.1\"' \"$@\"\n");
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        assertThat(launch(folder.resolve("jdk"), "")).contains("--enable-native-access=ALL-UNNAMED");
    }

    @Test
    void thisJavaStartsWithThatOptionAndDoesNotWarn() {
        assertThat(launch(Path.of(System.getProperty("java.home")), "--version"))
                .contains("Runtime Environment")
                .doesNotContainIgnoringCase("warning");
    }

    private String launch(Path javaHome, String options) {
        return Programs.succeed(folder, "env", "JAVA_HOME=" + javaHome, "JAVA_OPTS=" + options, "sh", "bin/kedge");
    }
}
