package dev.kedge.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.query.Problem;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.dev.Faucet;
import dev.kedge.simulator.relay.Relay;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Serves a development chain as a node would, on a socket and as a relay. */
public final class DemoNode implements AutoCloseable {
    private final DevChain chain;
    private final Genesis genesis;
    private final Relay onSocket;
    private final Relay overTcp;
    private final Path config;

    public DemoNode(DevChain chain, Path socket) throws IOException {
        this.chain = chain;
        genesis = withAHashOfItsOwn(chain.genesis());
        onSocket = Relay.onSocket(socket, chain.blocks(), genesis.network().magic(), chain);
        overTcp = Relay.onPort(0, chain.blocks(), genesis.network().magic(), chain);
        config = chain.writeConfig(socket.resolveSibling("config"));
    }

    public Genesis genesis() {
        return genesis;
    }

    public DevChain chain() {
        return chain;
    }

    /** The options with which another Kedge follows this chain as it would a public relay. */
    public String optionsToFollow() {
        return "--relay " + overTcp.address() + " --node-config " + config;
    }

    @Override
    public void close() throws IOException {
        try (overTcp) {
            onSocket.close();
        }
    }

    /** Puts a payment from the faucet among what waits for a block. */
    Hash fund(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        try {
            return chain.give(List.of(new Faucet.Gift(address, lovelace, assets, null)));
        } catch (IllegalArgumentException cannotPay) {
            throw new Problem(Problem.Code.INVALID_BODY, String.valueOf(cannotPay.getMessage()));
        }
    }

    /** Each demo is a new chain, even with the same seed. Its genesis hash is how a cursor that an earlier one gave out is told apart. */
    private static Genesis withAHashOfItsOwn(Genesis seeded) {
        Network network = seeded.network();
        return new Genesis(
                new Network(
                        network.name(),
                        network.magic(),
                        Hash.of(UUID.randomUUID().toString().getBytes(UTF_8)),
                        network.addressNetworkId(),
                        network.securityParameter(),
                        network.timeline()),
                seeded.funds(),
                seeded.staking(),
                seeded.parameters(),
                seeded.ledger());
    }
}
