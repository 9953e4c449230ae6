package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.write.IndexWriter;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "rollback",
        header = "Undo blocks, as a fork would.",
        description = "It is one transaction. `serve` can stay up; a `run` or an `import` must be stopped first.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge rollback --blocks 10", "  kedge rollback --to 45000 --force"})
final class RollbackCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Option(names = "--to", paramLabel = "BLOCK", description = "The hash or height of the block to keep as the tip.")
    private @Nullable String to;

    @Option(names = "--blocks", paramLabel = "N", description = "How many blocks to undo.")
    private @Nullable Long blocks;

    @Option(names = "--force", description = "Allow more than the network's k blocks, which no fork can undo.")
    private boolean force;

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    RollbackCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() {
        Function<StoredChain, ChainLink> findTarget = target();
        try (DatabaseOptions.Database opened = database.openExisting()) {
            network.check(opened.url());
            try (IndexWriter writer = IndexWriter.open(opened.url())) {
                shutdown.interrupts(writer);
                Origin origin = writer.origin()
                        .orElseThrow(() -> new KedgeException("The index is empty, so there is nothing to undo."));
                ChainLink target = writer.read(findTarget);
                long depth = writer.read(chain -> chain.depthOf(target));
                int k = origin.network().securityParameter();
                if (depth > k && !force) {
                    throw new KedgeException("That would undo " + Plural.of(depth, "block") + ", and no fork of "
                            + origin.network().name() + " undoes more than " + k
                            + ". Nothing was changed. Add --force if you mean it.");
                }
                writer.rollBackTo(target);
                command.commandLine()
                        .getOut()
                        .println("Undid " + Plural.of(depth, "block") + ". The tip is " + writer.tip() + ".");
            }
        }
        return 0;
    }

    private Function<StoredChain, ChainLink> target() {
        if (to != null && blocks == null) {
            BlockName name =
                    BlockName.parse(to).orElseThrow(() -> new WrongUsage("--to takes " + BlockName.FORMS + "."));
            return chain -> chain.find(name)
                    .orElseThrow(
                            () -> new KedgeException(
                                    "Block " + name
                                            + " is not on the stored chain. Nothing was changed. `kedge status` shows how far it goes."));
        }
        if (to != null || blocks == null) {
            throw new WrongUsage("Give either --to HASH or --blocks N. --to also takes a height.");
        }
        long count = blocks;
        if (count < 0) {
            throw new WrongUsage("--blocks must not be negative.");
        }
        return chain -> chain.below(count)
                .orElseThrow(() -> new KedgeException("The index has fewer than " + Plural.of(count, "block")
                        + ". Nothing was changed. `kedge status` shows how far it goes."));
    }
}
