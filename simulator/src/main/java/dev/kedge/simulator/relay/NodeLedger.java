package dev.kedge.simulator.relay;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.staking.RewardAccount;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What stands behind a relay's socket, so that it can answer questions and take transactions as a node of Conway does. */
public interface NodeLedger {

    /** The ledger after one block. */
    record State(Point block, ProtocolParameters parameters, Map<Credential, RewardAccount> accounts) {}

    State tip();

    /** Empty for a block that is not on the chain, or too old. */
    Optional<State> at(Point block);

    boolean isTooOld(Point block);

    /**
     * The failures of the ledger's rules, each in CBOR; none if it is taken.
     *
     * @throws CborException if it is not a transaction, upon which a node hangs up
     */
    List<byte[]> submit(Span transaction);
}
