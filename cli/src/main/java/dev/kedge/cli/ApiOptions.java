package dev.kedge.cli;

import dev.kedge.api.Api;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.access.TrustedProxies;
import dev.kedge.api.http.HttpServer;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.Ogmios;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.contract.ProjectedNftEvent;
import dev.kedge.node.NodeAddress;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that serves the API. */
final class ApiOptions {

    @Option(names = "--host", paramLabel = "HOST", description = "The address to listen on. Default: 127.0.0.1")
    private String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "PORT", description = "The port to listen on; 0 for any. Default: 3000")
    private int port = 3000;

    @Option(
            names = "--scan-budget",
            paramLabel = "N",
            description = "The index entries that one request may read for a filter that no index serves. Default: "
                    + Api.DEFAULT_SCAN_BUDGET)
    private int scanBudget = Api.DEFAULT_SCAN_BUDGET;

    @Option(
            names = "--db-connections",
            paramLabel = "N",
            description = "The most connections that requests use at once. Default: 10")
    private int connections = 10;

    @Option(
            names = "--max-tip-age",
            paramLabel = "SECONDS",
            description = "/health/ready turns red when the last block is older. Default: 600")
    private int maxTipAge = (int) HealthThresholds.DEFAULT.tipAge().toSeconds();

    @Option(
            names = "--max-silence",
            paramLabel = "SECONDS",
            description = "/health/ready turns red when the writer or its node is silent for longer. Default: 60")
    private int maxSilence = (int) HealthThresholds.DEFAULT.silence().toSeconds();

    @Option(
            names = "--access",
            paramLabel = "FILE",
            description = "Access rules in YAML or JSON, reloaded on change. Default: everything is open.")
    private @Nullable Path access;

    @Option(
            names = "--trusted-proxy",
            paramLabel = "ADDRESS",
            description = "A proxy's IP address or range, whose X-Forwarded-For names the caller. Repeat it for more.")
    private List<String> proxies = new ArrayList<>();

    @Option(
            names = "--ogmios",
            paramLabel = "URL",
            description = "An Ogmios, version 6 or later, to pass Blockfrost's evaluate routes on to.")
    private @Nullable String ogmios;

    @Option(
            names = "--projected-nft-script",
            paramLabel = "HASH",
            description = "The contract that Carp's /projected-nft/range reads. Default: the one that Carp ships with.")
    private String projectedNftScript = ProjectedNftEvent.USUAL_SCRIPT.hashHex();

    @Option(
            names = "--token-registry",
            paramLabel = "DIR",
            description = "A copy of the CIP-26 token registry, for tickers and decimals.")
    private @Nullable Path tokenRegistry;

    Api.Settings settings(@Nullable Path nodeSocket) {
        // A socket would take an empty host to mean every address.
        if (host.isBlank()) {
            throw new WrongUsage("--host is empty. Give an address, such as 127.0.0.1.");
        }
        if (access != null && access.toString().isBlank()) {
            throw new WrongUsage(
                    "--access or KEDGE_ACCESS is empty. Name a file; to serve with no rules, leave both out.");
        }
        return new Api.Settings(
                host,
                within("--port", port, 0, 65_535),
                within("--scan-budget", scanBudget, 1, 10_000_000),
                within("--db-connections", connections, 1, 1_000),
                new HealthThresholds(
                        Duration.ofSeconds(within("--max-tip-age", maxTipAge, 1, Integer.MAX_VALUE)),
                        Duration.ofSeconds(within("--max-silence", maxSilence, 1, Integer.MAX_VALUE))),
                access == null ? null : AccessFile.read(access),
                trustedProxies(),
                new NodeSettings(
                        nodeSocket == null ? null : new NodeAddress.Local(nodeSocket),
                        ogmiosUrl(),
                        NodeSettings.DEFAULT_TIMEOUT),
                Typed.hex(projectedNftScript, Credential.HASH_SIZE)
                        .map(Credential::script)
                        .orElseThrow(() ->
                                new WrongUsage("--projected-nft-script takes a script's hash, in 56 hex digits.")),
                tokenRegistry == null ? TokenRegistry.NONE : TokenRegistry.read(tokenRegistry));
    }

    /** Health stays green however long no block comes. */
    void expectLongPauses() {
        maxTipAge = Integer.MAX_VALUE;
        maxSilence = Integer.MAX_VALUE;
    }

    /** Fails before a new folder is made for nothing. */
    void checkBefore(DatabaseOptions database) {
        if (database.isNewFolder()) {
            HttpServer.checkCanListen(host, port);
        }
    }

    /** The line that a serving command starts with. */
    String announcement(DatabaseOptions.Database database, Api api) {
        return "Serving " + database.name() + " at " + url(api)
                + (access == null ? " to everyone who can reach it" : " under the rules in " + access);
    }

    // The URL may hold a secret, so it is not quoted.
    private @Nullable URI ogmiosUrl() {
        return ogmios == null
                ? null
                : Ogmios.parseUrl(ogmios)
                        .orElseThrow(() -> new WrongUsage(
                                "--ogmios takes an http or ws URL with no user name, such as http://127.0.0.1:1337."));
    }

    private TrustedProxies trustedProxies() {
        try {
            return TrustedProxies.parse(ListValues.of(proxies));
        } catch (IllegalArgumentException e) {
            throw new WrongUsage("--trusted-proxy " + e.getMessage());
        }
    }

    String url(Api api) {
        return url(host, api);
    }

    /** A server that listens on every address goes by its machine's name. */
    String urlForOthers(Api api) {
        try {
            return url(
                    InetAddress.getByName(host).isAnyLocalAddress()
                            ? InetAddress.getLocalHost().getHostName()
                            : host,
                    api);
        } catch (UnknownHostException nameless) {
            return url(api);
        }
    }

    private static String url(String host, Api api) {
        return "http://" + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + api.port();
    }

    private int within(String flag, int value, int least, int most) {
        if (value < least || value > most) {
            throw new WrongUsage(flag + " must be from " + least + " to " + most + ", not " + value + ".");
        }
        return value;
    }
}
