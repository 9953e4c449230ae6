package dev.kedge.indexer.node;

import dev.kedge.cardano.network.PublicNetwork;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a node listens. */
public sealed interface NodeAddress {

    SocketAddress resolve() throws IOException;

    /** Node-to-node, over TCP. */
    record Relay(String host, int port) implements NodeAddress {
        private static final Pattern HOST_AND_PORT =
                Pattern.compile("(?:tcp://)?(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+)):(\\d{1,5})");

        public static Optional<Relay> parse(String text) {
            Matcher parts = HOST_AND_PORT.matcher(text.strip());
            return parts.matches()
                    ? Optional.of(new Relay(
                                    Objects.toString(parts.group(1), parts.group(2)), Integer.parseInt(parts.group(3))))
                            .filter(relay -> relay.port >= 1 && relay.port <= 65_535)
                    : Optional.empty();
        }

        /** The relays that the network's own topology file names. */
        public static List<NodeAddress> defaultsOf(PublicNetwork network) {
            List<String> hosts = switch (network) {
                case MAINNET ->
                    List.of(
                            "backbone.cardano.iog.io",
                            "backbone.mainnet.cardanofoundation.org",
                            "backbone.mainnet.emurgornd.com");
                case PREPROD -> List.of("preprod-node.play.dev.cardano.org");
                case PREVIEW -> List.of("preview-node.play.dev.cardano.org");
            };
            return hosts.stream()
                    .<NodeAddress>map(name -> new Relay(name, 3001))
                    .toList();
        }

        /** One name often stands for many relays. Any of the preferred family will do, and a retry may get another. */
        @Override
        public SocketAddress resolve() throws IOException {
            InetAddress[] all = InetAddress.getAllByName(host);
            List<InetAddress> preferred = Arrays.stream(all)
                    .filter(one -> one.getAddress().length == all[0].getAddress().length)
                    .toList();
            return new InetSocketAddress(
                    preferred.get(ThreadLocalRandom.current().nextInt(preferred.size())), port);
        }

        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    /** Node-to-client, over the node's Unix socket. */
    record Local(Path socket) implements NodeAddress {
        @Override
        public SocketAddress resolve() {
            return UnixDomainSocketAddress.of(socket);
        }

        @Override
        public String toString() {
            return socket.toString();
        }
    }
}
