package dev.kedge.cli;

import dev.kedge.api.Api;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cli.demo.DemoChain;
import dev.kedge.cli.demo.DemoNetwork;
import dev.kedge.cli.demo.DemoNode;
import dev.kedge.cli.demo.ManualChain;
import dev.kedge.cli.demo.Welcome;
import dev.kedge.indexer.follow.FollowSettings;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.follow.Since;
import dev.kedge.node.NodeAddress;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.query.Problem;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.upgrade.Upgrade;
import dev.kedge.store.write.IndexWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        header = "Follow and serve a development chain that forks on purpose.",
        description =
                "It needs no network and no set-up. It takes transactions, makes all of a node's first-phase checks on them, and runs no Plutus script. Its index is in a temporary folder, unless you name an empty one.",
        footerHeading = "%nExamples:%n",
        footer = {"  kedge demo", "  kedge demo --port 8080 --fund addr_test1...", "  kedge demo --manual"})
final class DemoCommand implements Callable<Integer> {
    private final Shutdown shutdown;

    @Spec
    private CommandSpec command;

    @Option(names = "--seed", paramLabel = "N", description = "Gives another chain. Default: 1")
    private long seed = 1;

    @Option(
            names = "--fund",
            paramLabel = "ADDRESS",
            description = "Gives this address 10,000 test ada. Repeat it for more.")
    private List<String> toFund = new ArrayList<>();

    @Option(names = "--fork-every-tx", description = "Roll each submitted transaction back at least once.")
    private boolean forksEveryTx;

    @Option(
            names = "--manual",
            description = "An empty chain that makes a block or a fork only when asked, under /demo.")
    private boolean isManual;

    @Option(
            names = "--epoch-length",
            paramLabel = "SECONDS",
            description = "Shorter epochs, for rewards and proposals. The slots are then not preview's. Default: a day")
    private @Nullable Integer epochLength;

    @Mixin
    private final DatabaseOptions database = new DatabaseOptions();

    @Mixin
    private final ApiOptions serving = new ApiOptions();

    DemoCommand(Shutdown shutdown) {
        this.shutdown = shutdown;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Address> funded =
                ListValues.of(toFund).stream().map(this::fundable).toList();
        DemoNetwork network = network();
        if (isManual && forksEveryTx) {
            throw new WrongUsage("--manual forks only when it is asked to, so it excludes --fork-every-tx. Give one.");
        }
        try (ScratchFolder sockets = ScratchFolder.create("kedge-node-")) {
            Path socket = sockets.path().resolve("socket");
            if (isManual) {
                serving.expectLongPauses();
            }
            Api.Settings settings = serving.settings(socket);
            serving.checkBefore(database);
            command.commandLine().getErr().println("Starting PostgreSQL and a simulated chain...");
            try (ScratchFolder scratch = database.isGiven() ? null : ScratchFolder.create("kedge-demo-");
                    DatabaseOptions.Database opened =
                            scratch == null ? database.open() : DatabaseOptions.Database.in(scratch.path())) {
                clearEarlierDemo(opened);
                if (isManual) {
                    serveManual(opened, settings, network, funded, socket);
                } else {
                    serve(opened, settings, network, funded, socket);
                }
            }
        }
        return 0;
    }

    private void serve(
            DatabaseOptions.Database opened,
            Api.Settings settings,
            DemoNetwork network,
            List<Address> funded,
            Path socket)
            throws IOException, InterruptedException {
        try (DemoNode node = new DemoNode(network.newChain(seed, funded, network::presentSlot), socket);
                DemoChain chain = new DemoChain(network, node, seed, forksEveryTx);
                Api api = new Api(opened.url(), settings, chain);
                Follower follower = Follower.start(
                        opened.url(), following(node, socket).servingAt(serving.urlForOthers(api)), api.meters())) {
            CompletableFuture<Object> broken = CompletableFuture.anyOf(follower.ended(), chain.failure());
            shutdown.awaitOr(CompletableFuture.anyOf(broken, follower.caughtUp()));
            if (!shutdown.isRequested()) {
                command.commandLine()
                        .getOut()
                        .println(new Welcome(serving.url(api), network, node, !funded.isEmpty(), socket)
                                .toAChainThatRuns());
            }
            shutdown.awaitOr(broken);
        }
    }

    private void serveManual(
            DatabaseOptions.Database opened,
            Api.Settings settings,
            DemoNetwork network,
            List<Address> funded,
            Path socket)
            throws IOException, InterruptedException {
        try (ManualChain chain = new ManualChain(network, seed, funded, socket, opened.url());
                Api api = new Api(opened.url(), settings, chain)) {
            command.commandLine()
                    .getOut()
                    .println(new Welcome(serving.url(api), network, chain.node(), !funded.isEmpty(), socket)
                            .toAChainThatWaits());
            shutdown.awaitOr(chain.failure());
        }
    }

    private DemoNetwork network() {
        int longest = DemoNetwork.LIKE_PREVIEW.epochLength();
        if (epochLength == null || epochLength == longest) {
            return DemoNetwork.LIKE_PREVIEW;
        }
        if (epochLength < DemoNetwork.SHORTEST_EPOCH || epochLength > longest) {
            throw new WrongUsage("--epoch-length takes from %d to %d seconds; not %d."
                    .formatted(DemoNetwork.SHORTEST_EPOCH, longest, epochLength));
        }
        return DemoNetwork.withEpochsOf(epochLength, Instant.now());
    }

    private Address fundable(String text) {
        return Owner.parse(text)
                .map(Owner::exactAddress)
                .filter(address -> address.payment() != null && address.networkId() == 0)
                .orElseThrow(() -> new WrongUsage(
                        "--fund takes a test network's payment address, whole, which starts with addr_test1; not "
                                + Problem.quote(text) + "."));
    }

    private static FollowSettings following(DemoNode node, Path socket) {
        return FollowSettings.standard(
                List.of(new NodeAddress.Local(socket)),
                node.genesis().network(),
                node::genesis,
                new Since.Origin(),
                false);
    }

    private static void clearEarlierDemo(DatabaseOptions.Database opened) throws InterruptedException {
        Migrations.find(opened.url())
                .map(origin -> origin.network().name())
                .filter(name -> !name.equals(DemoChain.NETWORK))
                .ifPresent(name -> {
                    throw new KedgeException(
                            opened.name() + " holds an index of " + name
                                    + ", which the demo does not touch. Leave out --data-dir and --db-url, and it uses a temporary folder.");
                });
        new Upgrade(opened.url(), OptionalLong.empty(), Batch.DEFAULT_BYTES).run(null);
        try (IndexWriter writer = IndexWriter.open(opened.url())) {
            writer.clear();
        }
    }
}
