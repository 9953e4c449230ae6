package dev.kedge.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.status.IndexStatus;
import dev.kedge.api.status.Sync;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Plural;
import dev.kedge.query.Problem;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.upgrade.ReplayProgress;
import dev.kedge.store.webhooks.WebhookLag;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "status",
        header = "Show the tip, the lag and the sizes.",
        description = "It can run beside any other command.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge status", "  kedge status --json"})
final class StatusCommand implements Callable<Integer> {
    /**
     * What is printed.
     *
     * @param matchedKeys 0 for a full index
     * @param tableBytes each with its indexes
     */
    record Report(
            String network,
            BlockReference tip,
            BlockReference indexedFrom,
            boolean partial,
            boolean matched,
            int matchedKeys,
            @Nullable BlockReference prunedTo,
            @JsonUnwrapped Sync sync,
            IndexStatus.LedgerView ledger,
            List<WebhookLag> webhooks,
            long bytes,
            Map<String, Long> tableBytes) {}

    @Spec
    private CommandSpec command;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    @Override
    public Integer call() {
        Report report;
        try (DatabaseOptions.Database opened = database.openExisting()) {
            Optional<ReplayProgress> upgrade =
                    Migrations.isOlder(opened.url()) ? ReplayProgress.read(opened.url()) : Optional.empty();
            if (upgrade.isPresent()) {
                Migrations.find(opened.url()).ifPresent(network::check);
                command.commandLine()
                        .getOut()
                        .println(
                                json
                                        ? HumanReadable.json(Map.of("upgrade", upgrade.get()))
                                        : "Upgrade  " + upgrade.get());
                return 0;
            }
            network.check(opened.url());
            try (Snapshots snapshots = Snapshots.single(opened.url())) {
                report = snapshots.readUnfinished(StatusCommand::report);
            } catch (Problem refusal) {
                throw new KedgeException(String.valueOf(refusal.getMessage()), refusal);
            }
        }
        command.commandLine().getOut().println(json ? HumanReadable.json(report) : text(report));
        return 0;
    }

    private static Report report(Snapshot snapshot) {
        IndexStatus status = IndexStatus.of(snapshot, HealthThresholds.DEFAULT);
        Map<String, Long> tables = SyncState.tableBytes(snapshot);
        return new Report(
                status.network(),
                BlockReference.of(snapshot, snapshot.tip()),
                status.indexedFrom(),
                status.partial(),
                status.matched(),
                snapshot.coverage().keys().size(),
                status.prunedTo(),
                status.sync(),
                status.ledger(),
                WebhookLag.all(snapshot),
                tables.values().stream().mapToLong(Long::longValue).sum(),
                tables);
    }

    private static String withReason(String state, @Nullable String reason) {
        return reason == null ? state : state + ". " + reason;
    }

    private static String text(Report report) {
        BlockReference tip = report.tip();
        Sync sync = report.sync();
        BlockReference pruned = report.prunedTo();
        return String.join(
                "\n",
                "Network  " + report.network(),
                "Tip      height " + tip.height() + ", slot " + tip.slot() + ", " + tip.hash(),
                "From     "
                        + (report.partial()
                                ? "height " + report.indexedFrom().height() + ", slot "
                                        + report.indexedFrom().slot() + " (partial)"
                                : "genesis")
                        + (report.matched() ? "\nMatched  " + Plural.of(report.matchedKeys(), "key") : "")
                        + (pruned == null
                                ? ""
                                : "\nPruned   up to height " + pruned.height() + ", slot " + pruned.slot() + ", "
                                        + pruned.time()),
                "Lag      " + HumanReadable.duration(sync.tipAgeSeconds())
                        + (sync.blocksBehind() == null
                                ? ""
                                : ", " + Plural.of(sync.blocksBehind(), "block") + " behind its node"),
                "State    " + withReason(sync.state(), sync.reason()),
                "Ledger   "
                        + withReason(report.ledger().state(), report.ledger().reason())
                        + report.webhooks().stream()
                                .map(webhook -> "\nWebhook  "
                                        + withReason(
                                                webhook.name() + ": " + Plural.of(webhook.blocksBehind(), "block")
                                                        + " behind",
                                                webhook.trouble()))
                                .collect(Collectors.joining()),
                "Size     " + HumanReadable.size(report.bytes())
                        + report.tableBytes().entrySet().stream()
                                .limit(4)
                                .map(table -> table.getKey() + " " + HumanReadable.size(table.getValue()))
                                .collect(Collectors.joining(", ", " (", ", …)")));
    }
}
