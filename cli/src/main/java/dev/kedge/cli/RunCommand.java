package dev.kedge.cli;

import dev.kedge.api.Api;
import dev.kedge.api.push.Webhook;
import dev.kedge.api.push.WebhookFile;
import dev.kedge.api.push.Webhooks;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.indexer.follow.FollowSettings;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.follow.Since;
import dev.kedge.node.NodeAddress;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.sql.Sessions;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        header = "Follow a node, and serve the API.",
        description = "It reconnects for ever. Of several on one database, one writes and the others stand by.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  kedge run --network preview --since tip",
            "  kedge run --network mainnet --node-socket /run/cardano/node.socket",
            "  kedge run --relay 10.0.0.5:3001 --relay 10.0.0.6:3001"
        })
final class RunCommand implements Callable<Integer> {
    private static final Duration BETWEEN_TRIES = Duration.ofSeconds(3);

    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--relay",
            paramLabel = "HOST:PORT",
            description =
                    "A node to follow over TCP; repeat it for others to fall back on. Default: the network's public relays.")
    private List<String> relays = new ArrayList<>();

    @Option(
            names = "--node-socket",
            paramLabel = "PATH",
            description =
                    "A local node's Unix socket, instead. It also takes transactions, and tells parameters and rewards.")
    private @Nullable Path socket;

    @Option(
            names = "--since",
            paramLabel = "POINT",
            description = "Start an empty index after SLOT.HASH, or after the node's tip: tip.")
    private String since = "origin";

    @Option(names = "--no-api", description = "Only follow.")
    private boolean noApi;

    @Option(names = "--force", description = "Follow a fork even if it is deeper than the network's k.")
    private boolean force;

    @Option(names = "--webhooks", paramLabel = "FILE", description = "Push the changes of some lists to these URLs.")
    private @Nullable Path webhookFile;

    @Mixin
    private final MatchOptions match = new MatchOptions();

    @Mixin
    private final HistoryOptions history = new HistoryOptions();

    @Mixin
    private final NetworkOptions network = new NetworkOptions();

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    @Mixin
    private final ApiOptions serving = new ApiOptions();

    RunCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() throws InterruptedException {
        Since start = Since.parse(since)
                .orElseThrow(() -> new WrongUsage("--since takes SLOT.HASH or tip, not \"" + since + "\"."));
        List<NodeAddress> given = givenNodes();
        Duration kept = history.kept();
        Api.Settings settings = serving.settings(socket);
        network.checkBefore(database);
        match.checkBefore(database, network);
        if (given.isEmpty() && database.isNewFolder()) {
            publicRelays(network.genesis().network());
        }
        if (!noApi) {
            serving.checkBefore(database);
        }
        try (DatabaseOptions.Database opened = database.open()) {
            if (!Migrations.isOlder(opened.url())) {
                Migrations.apply(opened.url());
            }
            Optional<Origin> origin = Migrations.find(opened.url());
            Network followed = network.of(origin);
            MatchedKeys wanted = match.of(followed, origin);
            origin.ifPresent(index -> noteIgnored(start, index));
            WebhookFile file = webhookFile == null ? null : Api.webhookFile(webhookFile, settings);
            List<Webhook> listed = file == null ? List.of() : file.read(followed);
            List<NodeAddress> nodes = given.isEmpty() ? publicRelays(followed) : given;
            // The API starts before an upgrade, so that a liveness check passes meanwhile.
            try (Api api = noApi ? null : new Api(opened.url(), settings)) {
                if (api != null) {
                    command.commandLine().getOut().println(serving.announcement(opened, api));
                }
                if (!upgrade(opened)) {
                    return 0;
                }
                // The follower may have to start the index again, if it began after a block that has died.
                MatchedKeys keys = wanted.isEverything() ? Sessions.read(opened.url(), StoredMatch::read) : wanted;
                try (Webhooks webhooks =
                                file == null ? null : Webhooks.open(opened.url(), file, listed, settings.scanBudget());
                        Follower follower = Follower.start(
                                opened.url(),
                                FollowSettings.standard(nodes, followed, network::genesis, start, force)
                                        .matching(keys)
                                        .keeping(kept)
                                        .servingAt(api == null ? null : serving.urlForOthers(api)),
                                api == null ? new SimpleMeterRegistry() : api.meters())) {
                    if (webhooks != null) {
                        webhooks.start(follower::isWriter);
                    }
                    shutdown.awaitOr(follower.ended());
                }
            }
        }
        return 0;
    }

    /** Returns false if it is told to stop first. It outlasts a restart of the database, as following does. */
    private boolean upgrade(DatabaseOptions.Database opened) throws InterruptedException {
        while (!shutdown.isRequested()) {
            try {
                UpgradeCommand.upgrade(opened, network, shutdown);
                return true;
            } catch (DatabaseException | InterruptedException e) {
                if (shutdown.isRequested()) {
                    break;
                }
                if (!(e instanceof DatabaseException failure && failure.isLostConnection())) {
                    throw e;
                }
                LoggerFactory.getLogger(RunCommand.class).warn("{} Trying again.", e.getMessage());
                Thread.sleep(BETWEEN_TRIES.toMillis());
            }
        }
        return false;
    }

    private List<NodeAddress> givenNodes() {
        if (socket == null) {
            return ListValues.of(relays).stream()
                    .<NodeAddress>map(text -> NodeAddress.Relay.parse(text)
                            .orElseThrow(() -> new WrongUsage(
                                    "--relay takes HOST:PORT, such as 127.0.0.1:3001, not \"" + text + "\".")))
                    .toList();
        }
        if (!relays.isEmpty()) {
            throw new WrongUsage("--relay and --node-socket exclude each other. Give one.");
        }
        return List.of(new NodeAddress.Local(socket));
    }

    private List<NodeAddress> publicRelays(Network followed) {
        return PublicNetwork.withGenesis(followed.genesisHash())
                .map(NodeAddress.Relay::defaultsOf)
                .orElseThrow(() -> new WrongUsage(
                        "This network has no public relays. Add --relay HOST:PORT or --node-socket PATH."));
    }

    // The same command line must work for a restart, so this is no error.
    private static void noteIgnored(Since start, Origin index) {
        if (!(start instanceof Since.Origin)
                && !(start instanceof Since.After after && after.point().hash().equals(index.startHash()))) {
            LoggerFactory.getLogger(RunCommand.class)
                    .info("--since applies to an empty index alone. This one goes on from where it stands");
        }
    }
}
