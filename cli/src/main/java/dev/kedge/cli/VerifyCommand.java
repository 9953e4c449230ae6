package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Plural;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.verify.Verifier;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "verify",
        header = "Check the stored invariants.",
        description =
                "It reads every table, a range of blocks at a time, beside any other command. It exits with 1 on a breach, or if the ledger has failed.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge verify", "  kedge verify --json"})
final class VerifyCommand implements Callable<Integer> {
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(5);

    /** @param ledgerStopped why, if it has */
    record Report(
            boolean ok,
            List<Verifier.Check> checks,
            @Nullable String ledgerStopped) {}

    @Spec
    private CommandSpec command;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    private long lastShown = System.nanoTime();

    @Override
    public Integer call() {
        List<Verifier.Check> checks;
        Optional<StoredFault> fault;
        try (DatabaseOptions.Database opened = database.openExisting()) {
            network.check(opened.url());
            checks = Verifier.run(opened.url(), this::showProgress);
            fault = Sessions.read(opened.url(), StoredFault::read);
        }
        boolean sound = checks.stream().allMatch(check -> check.breaches() == 0);
        boolean ledgerFailed = fault.filter(StoredFault::isFailure).isPresent();
        Report report = new Report(
                sound && !ledgerFailed, checks, fault.map(StoredFault::reason).orElse(null));
        Stream<String> lines = Stream.concat(
                checks.stream().map(VerifyCommand::line), fault.stream().map(VerifyCommand::line));
        command.commandLine()
                .getOut()
                .println(json ? HumanReadable.json(report) : lines.collect(Collectors.joining("\n")));
        if (!sound) {
            throw new KedgeException(
                    "The index is damaged, and its answers cannot be trusted. If its blocks and transactions are whole, `kedge upgrade --rebuild`"
                            + " mends it. Otherwise restore a backup, or index again into a new database.");
        }
        if (ledgerFailed) {
            throw new KedgeException(
                    "The ledger has stopped, and the rest of the index is sound. Once the cause is mended, run `kedge upgrade --rebuild`.");
        }
        return 0;
    }

    private void showProgress(long blocks, long blocksInAll) {
        if (blocks < blocksInAll && System.nanoTime() - lastShown >= BETWEEN_LINES.toNanos()) {
            lastShown = System.nanoTime();
            command.commandLine()
                    .getErr()
                    .printf(
                            Locale.ROOT,
                            "Checked %,d of %,d blocks (%d%%)%n",
                            blocks,
                            blocksInAll,
                            100 * blocks / blocksInAll)
                    .flush();
        }
    }

    private static String line(StoredFault fault) {
        return "STOPPED The ledger, at slot " + fault.slot() + ": " + fault.reason();
    }

    private static String line(Verifier.Check check) {
        if (check.breaches() == 0 && !check.checked()) {
            return "later   " + check.invariant() + ": not checked during a first sync, or across a deep rollback";
        }
        return check.breaches() == 0
                ? "ok      " + check.invariant()
                : "BROKEN  " + check.invariant() + ": " + Plural.of(check.breaches(), "time") + ", as at "
                        + check.example();
    }
}
