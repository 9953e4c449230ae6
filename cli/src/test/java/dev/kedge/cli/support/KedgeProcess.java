package dev.kedge.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kedge.api.support.Http;
import dev.kedge.cli.Kedge;
import dev.kedge.postgres.Jvm;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The real program in a process of its own. */
public final class KedgeProcess implements AutoCloseable {
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
    private static final Pattern URL = Pattern.compile("http://127\\.0\\.0\\.1:(\\d+)");

    private final Process process;
    private final StringWriter output = new StringWriter();
    private final Thread reader;

    public KedgeProcess(Object... args) {
        this(new ProcessBuilder(fromClasses("256m")), args);
    }

    /** Runs Kedge through a shell in that folder, so that the arguments are split and expanded as if they were typed. */
    public static KedgeProcess typedIn(Path folder, String arguments) {
        ProcessBuilder shell = new ProcessBuilder("sh", "-c", "exec \"$@\" " + arguments, "sh");
        return new KedgeProcess(
                shell.directory(folder.toFile()), fromClasses("256m").toArray());
    }

    /** Runs Kedge with the full compiler, whose slower start pays off in heavy work. It cuts off no silent client. */
    public static KedgeProcess inHeap(String size, Object... args) {
        ProcessBuilder builder = new ProcessBuilder(fromClasses(size));
        builder.command().set(builder.command().indexOf(QUICK_START), "-Dkedge.test.silenceSeconds=3600");
        return new KedgeProcess(builder, args);
    }

    public static KedgeProcess with(Map<String, String> variables, Object... args) {
        return new KedgeProcess(new ProcessBuilder(fromClasses("256m")), variables, args);
    }

    /** Runs a package's launcher, in the launcher's own folder. */
    public static KedgeProcess from(Path launcher, Object... args) {
        ProcessBuilder builder = new ProcessBuilder(launcher.toString())
                .directory(launcher.getParent().toFile());
        builder.environment().put("JAVA_OPTS", "-Xmx256m " + QUICK_START);
        return new KedgeProcess(builder, args);
    }

    static KedgeProcess withJavaOption(String option, Object... args) {
        return new KedgeProcess(new ProcessBuilder(fromClasses("256m", option)), args);
    }

    private static List<String> fromClasses(String heap) {
        return fromClasses(heap, SharedClasses.option());
    }

    /** Verifying bytecode is a fifth of a start, and is left to the package's tests. */
    private static List<String> fromClasses(String heap, String option) {
        return new ArrayList<>(List.of(
                Jvm.JAVA,
                "-Xmx" + heap,
                option,
                QUICK_START,
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "-XX:-UsePerfData",
                "-cp",
                SharedClasses.CLASS_PATH,
                Kedge.class.getName()));
    }

    private KedgeProcess(ProcessBuilder builder, Object[] args) {
        this(builder, Map.of(), args);
    }

    private KedgeProcess(ProcessBuilder builder, Map<String, String> variables, Object[] args) {
        Arrays.stream(args).map(String::valueOf).forEach(builder.command()::add);
        builder.redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("KEDGE_") || name.startsWith("PG"));
        builder.environment().putAll(variables);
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

    /** Waits until it has printed its URL, and gives a client for that. */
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
