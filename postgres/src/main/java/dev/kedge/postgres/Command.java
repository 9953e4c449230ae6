package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.List;

/** Runs a program, unaffected by the caller's locale and PostgreSQL variables. */
final class Command {
    record Result(boolean succeeded, String output) {}

    private Command() {}

    static ProcessBuilder of(List<String> words) {
        ProcessBuilder builder =
                new ProcessBuilder(words).redirectInput(new File("/dev/null")).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        builder.environment().put("TZ", "UTC");
        return builder;
    }

    /** A program that is not installed counts as one that failed. */
    static Result run(ProcessBuilder builder) throws InterruptedException {
        try {
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            return new Result(process.waitFor() == 0, output);
        } catch (IOException e) {
            return new Result(false, String.valueOf(e.getMessage()));
        }
    }
}
