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
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which network to index. An index remembers it, so it is needed only once. */
final class NetworkOptions {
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
            throw new WrongUsage("--network and --node-config exclude each other. Give one.");
        }
        if (genesis == null) {
            if (name == null && nodeConfig == null) {
                throw new WrongUsage(
                        "A new index needs its network. Add --network mainnet, preprod or preview, or --node-config config.json.");
            }
            genesis = name != null ? name.genesis() : NodeConfig.read(requireNonNull(nodeConfig));
        }
        return genesis;
    }

    /** Returns the index's network, and refuses if another was given. A new index gets the given one. */
    Network of(Optional<Origin> index) {
        index.ifPresent(this::check);
        return index.isEmpty() || isGiven() ? genesis().network() : index.get().network();
    }

    /** Null unless the command line names a network. */
    @Nullable
    Genesis given() {
        return isGiven() ? genesis() : null;
    }

    void check(Origin index) {
        if (isGiven()) {
            index.require(genesis().network());
        }
    }

    /** A command that does not need the network must still not act on another than the one given. */
    void check(DatabaseUrl url) {
        Migrations.requireCurrent(url);
        Sessions.read(url, StoredOrigin::read).ifPresent(this::check);
    }

    private boolean isGiven() {
        return name != null || nodeConfig != null;
    }
}
