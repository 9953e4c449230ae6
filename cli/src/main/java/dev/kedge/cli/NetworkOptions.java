package dev.kedge.cli;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.IndexWriter;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Which network to index. An index remembers it, so it is needed only once. */
final class NetworkOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--network",
            paramLabel = "NAME",
            description = "mainnet, preprod or preview. The index remembers it.")
    private @Nullable PublicNetwork name;

    @Option(
            names = "--node-config",
            paramLabel = "FILE",
            description = "cardano-node's configuration, in JSON or YAML, for any other network.")
    private @Nullable Path nodeConfig;

    private @Nullable Genesis genesis;

    /** Fails before a new folder is made for nothing. */
    void checkBefore(DatabaseOptions database) {
        if (database.isNewFolder() || isGiven()) {
            genesis();
        }
    }

    Genesis genesis() {
        if (name != null && nodeConfig != null) {
            throw new ParameterException(
                    command.commandLine(), "--network and --node-config exclude each other. Give one.");
        }
        if (genesis == null) {
            if (name == null && nodeConfig == null) {
                throw new ParameterException(
                        command.commandLine(),
                        "A new index needs its network. Add --network mainnet, preprod or preview, or --node-config config.json.");
            }
            genesis = name != null ? name.genesis() : NodeConfig.read(requireNonNull(nodeConfig));
        }
        return genesis;
    }

    /** The index's network, which any that was given must be; or for a new index the given one. */
    Network of(Optional<Origin> index) {
        index.ifPresent(this::check);
        return index.isEmpty() || isGiven() ? genesis().network() : index.get().network();
    }

    boolean mayLackGenesisParts(Origin index) {
        return !index.genesisChecked() || (isGiven() && genesis().staking().beforeVersion10());
    }

    /** Lets an upgraded index store what it lacks of the genesis files, or says how to. */
    void checkGenesis(IndexWriter writer) {
        if (isGiven()) {
            writer.upgrade().storeGenesisVersion(genesis());
        }
        writer.origin()
                .filter(index -> !index.genesisChecked())
                .ifPresent(
                        index -> (isGiven()
                                        ? Optional.of(genesis())
                                        : PublicNetwork.withGenesis(
                                                        index.network().genesisHash())
                                                .map(PublicNetwork::genesis))
                                .ifPresentOrElse(
                                        writer::checkGenesis,
                                        () -> LoggerFactory.getLogger(NetworkOptions.class)
                                                .warn(
                                                        "An older Kedge passed over parts of this network's genesis files. Add --node-config once, so that they are stored")));
    }

    void check(Origin index) {
        if (isGiven()) {
            index.require(genesis().network());
        }
    }

    /** For a command that does not need the network, but must not act on another than the one given. */
    void check(DatabaseUrl url) {
        Migrations.requireCurrent(url);
        Sessions.read(url, StoredOrigin::read).ifPresent(this::check);
    }

    private boolean isGiven() {
        return name != null || nodeConfig != null;
    }
}
