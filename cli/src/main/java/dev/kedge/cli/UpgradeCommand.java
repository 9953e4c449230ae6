package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.write.IndexWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "upgrade",
        header = "Upgrade an older version's index, then exit.",
        description =
                "`run` and `import` do this by themselves. It resumes where it stopped, and `serve` can start meanwhile. It also ends a first sync that has stopped, so that what it has can be served.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge upgrade", "  kedge upgrade --node-config config.json"})
final class UpgradeCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    UpgradeCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() throws InterruptedException {
        try (DatabaseOptions.Database opened = database.openExisting()) {
            network.check(Migrations.find(opened.url())
                    .orElseThrow(() ->
                            new KedgeException(opened.name() + " holds no index, so there is nothing to upgrade.")));
            try (IndexWriter writer = IndexWriter.open(opened.url())) {
                shutdown.interrupts(writer);
                network.checkGenesis(writer);
                writer.endFirstSync();
                writer.upgrade().finish(Batch.DEFAULT_BYTES);
            }
        }
        command.commandLine().getOut().println("The index is up to date with this version.");
        return 0;
    }
}
