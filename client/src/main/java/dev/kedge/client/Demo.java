package dev.kedge.client;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The controls of {@code kedge demo --manual}. Each returns once the index shows what it did. The ordinary demo takes {@link #fund} alone. */
public final class Demo {
    /**
     * Where a control has left the chain.
     *
     * @param tx the payment, after a funding
     */
    public record State(BlockReference tip, @Nullable String tx) {}

    private final Transport transport;

    Demo(Transport transport) {
        this.transport = transport;
    }

    /** Pays an address, in a new block. */
    public State fund(String address, long lovelace) {
        return fund(address, lovelace, Map.of());
    }

    /** Pays an address, in a new block. The assets, each named by policy and name in hex, are minted for it. */
    public State fund(String address, long lovelace, Map<String, BigInteger> assets) {
        return transport.control("fund", Map.of("address", address, "lovelace", lovelace, "assets", assets));
    }

    /** Adds blocks. The first takes what is pending. */
    public State blocks(int count) {
        return transport.control("blocks", Map.of("count", count));
    }

    /** Replaces the last blocks with empty ones. Their transactions are pending again, or with {@code drop} gone for good. */
    public State fork(int depth, boolean drop) {
        return transport.control("fork", Map.of("depth", depth, "drop", drop));
    }

    /** Moves the chain's clock, and makes a block there. */
    public State advanceSlots(long slots) {
        return transport.control("advance", Map.of("slots", slots));
    }

    /** Goes to the start of a later epoch, with the blocks, votes and rewards on the way. */
    public State advanceEpochs(int epochs) {
        return transport.control("advance", Map.of("epochs", epochs));
    }

    /** Goes back to the start. */
    public State reset() {
        return transport.control("reset", Map.of());
    }
}
