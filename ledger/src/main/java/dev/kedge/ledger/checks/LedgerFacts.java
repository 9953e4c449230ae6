package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.TrackedProposal;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the checks look up in a ledger that has reached Conway. */
public interface LedgerFacts {
    /** A registered account. */
    record Staker(long deposit, long balance, @Nullable DrepChoice drep) {}

    /** Those of the epoch in which the transaction would be applied. */
    ProtocolParameters parameters();

    long treasury();

    Government government();

    Optional<Output> unspent(OutputRef ref);

    Optional<Staker> staker(Credential credential);

    /** Empty unless it is registered. */
    Optional<Pool> pool(Credential id);

    /** Whether a registered pool has this VRF key, now or from the next epoch on. */
    boolean isVrfKeyTaken(Hash key);

    /** Empty unless it is registered. */
    Optional<Long> depositOfDrep(Credential id);

    /** By cold credential. */
    Map<Credential, HotKey> hotKeys();

    /** Those that the ledger still holds. */
    Map<ActionId, TrackedProposal> proposals();
}
