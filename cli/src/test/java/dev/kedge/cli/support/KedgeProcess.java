package dev.kedge.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kedge.cli.Kedge;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The real program in a process of its own. */
public final class KedgeProcess implements AutoCloseable {
    private static final Pattern URL = Pattern.compile("http://127\\.0\\.0\\.1:(\\d+)");

    private final Process process;
    private final StringWriter output = new StringWriter();
    private final Thread reader;

    public KedgeProcess(Object... args) {
        this("256m", List.of(args));
    }

    public static KedgeProcess inHeap(String size, Object... args) {
        return new KedgeProcess(size, List.of(args));
    }

    private KedgeProcess(String heap, List<Object> args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Kedge.class.getName()));
        args.stream().map(String::valueOf).forEach(command::add);
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("KEDGE_"));
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        reader = new Thread(() -> {
            try {
                process.inputReader(UTF_8)
                        .lines()
                        .forEach(line -> output.append(line).append('\n'));
            } catch (UncheckedIOException killed) {
                output.append("(output cut off)\n");
            }
        });
        reader.start();
    }

    public String output() {
        return output.toString();
    }

    public KedgeProcess awaitOutput(String text) {
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> output().contains(text) || !reader.isAlive());
        assertThat(output()).contains(text);
        return this;
    }

    /** Its API, once it has printed the URL. */
    public Http http() {
        Matcher url = URL.matcher(awaitOutput("http://127.0.0.1:").output());
        assertThat(url.find()).isTrue();
        return new Http(Integer.parseInt(url.group(1)));
    }

    public int exitStatus() {
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("ended; so far it said: %s", output)
                    .isTrue();
            reader.join();
            return process.exitValue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public String succeed() {
        assertThat(exitStatus()).as("exit status after: %s", output).isZero();
        return output();
    }

    public KedgeProcess sigterm() {
        process.toHandle().destroy();
        return this;
    }

    public void sigkill() {
        process.toHandle().destroyForcibly();
        exitStatus();
    }

    @Override
    public void close() {
        sigterm().exitStatus();
    }
}
