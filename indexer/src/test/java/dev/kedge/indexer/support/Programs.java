package dev.kedge.indexer.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Other people's programs, which a test is skipped without. */
public final class Programs {
    public static final Path NODE_PACKAGES = Path.of(System.getProperty("kedge.root"), "node_modules");

    public record Outcome(int status, String output) {}

    private Programs() {}

    public static String find(String name) {
        Optional<Path> program = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(program.isPresent(), "needs " + name + " on the PATH");
        return program.orElseThrow().toString();
    }

    /** The packages that {@code mvn verify} installs where there is Node.js. */
    public static Path nodePackages() {
        find("node");
        find("npm");
        assumeTrue(
                Files.isDirectory(NODE_PACKAGES),
                "needs the npm packages, which `mvn verify` installs with Node.js 20 or later");
        return NODE_PACKAGES;
    }

    public static Outcome run(Path folder, String input, String name, Object... args) {
        ProcessBuilder builder =
                new ProcessBuilder(find(name)).directory(folder.toFile()).redirectErrorStream(true);
        Arrays.stream(args).map(String::valueOf).forEach(builder.command()::add);
        try {
            Process process = builder.start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Outcome(process.waitFor(), output);
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String succeed(Path folder, String name, Object... args) {
        Outcome outcome = run(folder, "", name, args);
        assertThat(outcome.status()).as("%s said %s", name, outcome.output()).isZero();
        return outcome.output();
    }
}
