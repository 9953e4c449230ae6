package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** Another JVM that opens a folder, prints its URL, and closes it when its input ends. */
record Holder(Process process) implements AutoCloseable {
    public static void main(String[] args) throws IOException {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(Path.of(args[0]))) {
            System.out.println(postgres.url().withPassword());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    static Holder start(Path folder) throws IOException {
        List<String> command = Jvm.command(Holder.class.getName(), "-XX:TieredStopAtLevel=1");
        command.add(folder.toString());
        return new Holder(new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start());
    }

    DatabaseUrl awaitUrl() throws IOException {
        String line = process.inputReader(UTF_8).readLine();
        assertThat(line).as("the other process's URL").isNotNull();
        return DatabaseUrl.parse(line);
    }

    void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @Override
    public void close() throws IOException, InterruptedException {
        process.getOutputStream().close();
        process.waitFor();
    }
}
