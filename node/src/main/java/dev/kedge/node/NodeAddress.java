package dev.kedge.node;

import dev.kedge.cardano.network.PublicNetwork;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a node listens. */
public sealed interface NodeAddress {

    /** The addresses to try, in order. */
    List<SocketAddress> resolve() throws IOException;

    /** Node-to-node, over TCP. */
    record Relay(String host, int port) implements NodeAddress {
        private static final int TRIES_OF_EACH_FAMILY = 2;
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

        /** One name often stands for many relays. A few of each family are tried in turn, since a host may have only one. */
        @Override
        public List<SocketAddress> resolve() throws IOException {
            List<InetAddress> all = Arrays.asList(InetAddress.getAllByName(host));
            boolean prefersIpv6 = all.get(0) instanceof Inet6Address;
            Collections.shuffle(all);
            List<SocketAddress> toTry = new ArrayList<>();
            for (int turn = 0; turn < TRIES_OF_EACH_FAMILY; turn++) {
                for (boolean ipv6 : List.of(prefersIpv6, !prefersIpv6)) {
                    all.stream()
                            .filter(address -> (address instanceof Inet6Address) == ipv6)
                            .skip(turn)
                            .findFirst()
                            .ifPresent(address -> toTry.add(new InetSocketAddress(address, port)));
                }
            }
            return toTry;
        }

        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    /** Node-to-client, over the node's Unix socket. */
    record Local(Path socket) implements NodeAddress {
        @Override
        public List<SocketAddress> resolve() {
            return List.of(UnixDomainSocketAddress.of(socket));
        }

        @Override
        public String toString() {
            return socket.toString();
        }
    }
}
