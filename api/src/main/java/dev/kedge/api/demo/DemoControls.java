package dev.kedge.api.demo;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.Problem;
import java.math.BigInteger;
import java.util.Map;

/** What a caller can do to the demo's chain. A {@link Problem} says why something cannot be done. */
public interface DemoControls {
    /** Pays an address, and gives the transaction's hash. A block takes it soon, if none has yet. */
    Hash fund(Address address, long lovelace, Map<AssetId, BigInteger> assets);

    /** The controls of a chain that moves only when it is asked to. Each returns once the index shows the result. */
    interface Manual extends DemoControls {
        void addBlocks(int count);

        void fork(int depth, boolean dropsTransactions);

        void advanceSlots(long slots);

        void advanceEpochs(int epochs);

        void reset();
    }
}
