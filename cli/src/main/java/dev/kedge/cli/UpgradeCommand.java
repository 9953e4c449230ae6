package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.Upgrade;
import dev.kedge.store.write.IndexWriter;
import java.io.File;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "upgrade",
        header = "Upgrade an older version's index, then exit.",
        description =
                "`run` and `import` do this by themselves. The older version can go on following and serving until this says to stop it. It resumes where it stopped. It also ends a first sync that has stopped, so that what it has can be served.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge upgrade", "  kedge upgrade --node-config config.json", "  kedge upgrade --rebuild"})
final class UpgradeCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--rebuild",
            description =
                    "Replay the stored blocks even if the index is up to date. That builds a stopped ledger again.")
    private boolean rebuild;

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
            if (rebuild) {
                cancellable(opened, shutdown).rebuild(network.given());
            } else {
                upgrade(opened, network, shutdown);
            }
            endFirstSync(opened.url());
        }
        command.commandLine().getOut().println("The index is up to date with this version.");
        return 0;
    }

    /** Returns at once if the index is up to date, or if there is none. */
    static void upgrade(DatabaseOptions.Database opened, NetworkOptions network, Shutdown shutdown)
            throws InterruptedException {
        cancellable(opened, shutdown).run(network.given());
    }

    private static Upgrade cancellable(DatabaseOptions.Database opened, Shutdown shutdown) {
        OptionalLong freeBytes = opened.embedded() == null
                ? OptionalLong.empty()
                : OptionalLong.of(new File(opened.name()).getUsableSpace());
        Upgrade upgrade = new Upgrade(opened.url(), freeBytes, Batch.DEFAULT_BYTES);
        shutdown.onRequest(upgrade::cancel);
        return upgrade;
    }

    /** It asks for the writer's lock only if it must, since a `run` of this version may take over as soon as the upgrade ends. */
    private void endFirstSync(DatabaseUrl url) {
        if (Sessions.read(url, SyncState::read).indexesToBuild() > 0) {
            try (IndexWriter writer = IndexWriter.open(url)) {
                shutdown.interrupts(writer);
                writer.firstSync().end();
            }
        }
    }
}
