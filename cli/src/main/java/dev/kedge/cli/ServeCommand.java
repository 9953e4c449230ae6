package dev.kedge.cli;

import dev.kedge.api.Api;
import dev.kedge.store.migration.Migrations;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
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
            if (Migrations.isOlder(opened.url())) {
                Migrations.find(opened.url()).ifPresent(network::check);
                LoggerFactory.getLogger(ServeCommand.class)
                        .warn(
                                "An older Kedge wrote this index. Requests get 503 until `kedge upgrade` or `kedge run` has upgraded it");
            } else {
                network.check(opened.url());
            }
            try (Api api = new Api(opened.url(), settings)) {
                command.commandLine().getOut().println(serving.announcement(opened, api));
                shutdown.await();
            }
        }
        return 0;
    }
}
