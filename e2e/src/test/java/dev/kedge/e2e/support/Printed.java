package dev.kedge.e2e.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Objects;

/** Takes what this thread, and any that it starts, prints until it is closed. Other tests' output goes on to the console. */
public final class Printed implements AutoCloseable {
    private static final InheritableThreadLocal<OutputStream> TARGET = new InheritableThreadLocal<>();

    static {
        PrintStream console = System.out;
        System.setOut(new PrintStream(
                new OutputStream() {
                    @Override
                    public void write(int one) throws IOException {
                        write(new byte[] {(byte) one}, 0, 1);
                    }

                    @Override
                    public void write(byte[] bytes, int start, int length) throws IOException {
                        Objects.requireNonNullElse(TARGET.get(), console).write(bytes, start, length);
                    }
                },
                true,
                UTF_8));
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    public Printed() {
        TARGET.set(bytes);
    }

    public String text() {
        return bytes.toString(UTF_8);
    }

    @Override
    public void close() {
        TARGET.remove();
    }
}
