package dev.kedge.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a benchmark starts, and ends. */
final class Child implements AutoCloseable {
    private final Process process;
    private final StringBuilder said = new StringBuilder();

    Child(Map<String, String> environment, Object... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("KEDGE_"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** The first group of the first line that matches. */
    String await(String pattern) throws IOException {
        for (String line = process.inputReader(UTF_8).readLine();
                line != null;
                line = process.inputReader(UTF_8).readLine()) {
            said.append(line).append('\n');
            Matcher match = Pattern.compile(pattern).matcher(line);
            if (match.find()) {
                return match.group(match.groupCount());
            }
        }
        throw new IllegalStateException("It ended without saying " + pattern + ":\n" + said);
    }

    void awaitSuccess() throws InterruptedException {
        process.inputReader(UTF_8).lines().forEach(line -> said.append(line).append('\n'));
        if (process.waitFor() != 0) {
            throw new IllegalStateException("It ended with status " + process.exitValue() + ":\n" + said);
        }
    }

    /** As kill -9 does. */
    void kill() throws InterruptedException {
        if (!process.isAlive()) {
            throw new IllegalStateException("It had ended by itself, with status " + process.exitValue());
        }
        process.destroyForcibly().waitFor();
    }

    Caller api() throws IOException {
        return new Caller(await("(http://\\S+)"));
    }

    /** Drains the process's log, which would otherwise fill the pipe and stop it. */
    void ignoreOutput() {
        new Thread(() -> {
                    try {
                        process.inputReader(UTF_8).transferTo(Writer.nullWriter());
                    } catch (IOException ended) {
                        // The process has ended.
                    }
                })
                .start();
    }

    /** The class histogram forces a full collection, so garbage is not counted. */
    double liveHeapMegabytes() throws IOException, InterruptedException {
        try (Child jcmd = new Child(
                Map.of(),
                Path.of(System.getProperty("java.home"), "bin", "jcmd"),
                process.pid(),
                "GC.class_histogram")) {
            return Double.parseDouble(jcmd.await("^Total +\\d+ +(\\d+)")) / 1e6;
        }
    }

    double cpuSeconds() {
        return CpuTime.of(process.toHandle());
    }

    /** Linux keeps the peak of a living process. */
    double peakMegabytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmHWM"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }
}
