package dev.kedge.cli;

import dev.kedge.cardano.Plural;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import dev.kedge.indexer.files.ImportFiles;
import dev.kedge.indexer.files.Importer;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.IndexWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "import",
        header = "Index files of blocks, then exit.",
        description = "It resumes where it stopped. A node's newest blocks, in volatile/, are left to `kedge run`.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  kedge import /var/lib/cardano/db --network mainnet",
            "  kedge import snapshot.tar.zst --network preview",
            "  kedge import snapshot.tar.zst --network preview --match-file wallets.txt",
            "  kedge import 01836.chunk --network preprod --partial"
        })
final class ImportCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Parameters(
            paramLabel = "PATH",
            arity = "1..*",
            description =
                    "A node's database folder, a snapshot (.tar.zst, .tar.gz), chunk files, or block files (binary or hex).")
    private List<Path> paths = List.of();

    @Option(names = "--partial", description = "Let an empty index start mid-chain.")
    private boolean partial;

    @Mixin
    private final MatchOptions match = new MatchOptions();

    @Mixin
    private final HistoryOptions history = new HistoryOptions();

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    ImportCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() throws InterruptedException {
        long start = System.nanoTime();
        Duration kept = history.kept();
        network.checkBefore(database);
        Optional<Origin> index = database.inspect();
        Network imported = network.of(index);
        MatchedKeys keys = match.of(imported, index);
        ImportFiles files = ImportFiles.under(paths);
        if (index.isEmpty()) {
            Importer.checkStart(files, imported, partial);
        }
        try (DatabaseOptions.Database opened = database.open()) {
            UpgradeCommand.upgrade(opened, network, shutdown);
            Importer.Result result = write(files, keys, kept, opened.url());
            if (Sessions.read(opened.url(), StoredFault::hasTheHeadersThatItLacked)) {
                UpgradeCommand.upgrade(opened, network, shutdown);
            }
            String added = result.blocks() == 0
                    ? "Nothing new to import"
                    : String.format(
                            Locale.ROOT,
                            "Imported %s and %s in %.1f s",
                            Plural.of(result.blocks(), "block"),
                            Plural.of(result.transactions(), "transaction"),
                            (System.nanoTime() - start) / 1e9);
            command.commandLine().getOut().println(added + ". The tip is " + result.tip() + ".");
        }
        return 0;
    }

    private Importer.Result write(ImportFiles files, MatchedKeys keys, @Nullable Duration kept, DatabaseUrl url)
            throws InterruptedException {
        try (IndexWriter writer = IndexWriter.open(url)) {
            shutdown.interrupts(writer);
            writer.match(keys);
            writer.pruner().keep(kept);
            return new Importer(writer, network.of(writer.origin()), ImportProgress.create(), Batch.DEFAULT_BYTES)
                    .run(files, network::genesis, partial);
        }
    }
}
