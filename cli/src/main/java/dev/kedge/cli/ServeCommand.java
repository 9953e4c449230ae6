package dev.kedge.cli;

import dev.kedge.api.Api;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        header = "Serve the API alone, without writing to the index.",
        description = "Any number can run beside the writer, or on a PostgreSQL standby.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge serve", "  kedge serve --db-url postgres://reader@replica/kedge --host 0.0.0.0"})
final class ServeCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--node-socket",
            paramLabel = "PATH",
            description =
                    "A local node's Unix socket, to submit transactions to and to ask for parameters and rewards.")
    private @Nullable Path socket;

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    @Mixin
    private final ApiOptions serving = new ApiOptions();

    ServeCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() throws InterruptedException {
        Api.Settings settings = serving.settings(socket);
        try (DatabaseOptions.Database opened = database.openExisting()) {
            network.check(opened.url());
            try (Api api = new Api(opened.url(), settings)) {
                command.commandLine().getOut().println(serving.announcement(opened, api));
                shutdown.await();
            }
        }
        return 0;
    }
}
