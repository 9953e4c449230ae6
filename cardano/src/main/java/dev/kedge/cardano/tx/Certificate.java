package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A certificate of any era.
 *
 * @param kind its number in the ledger's CDDL
 * @param mentions the credentials in it, in the order written
 * @param rewardAccount of a pool registration
 */
public record Certificate(
        int kind, List<Mention> mentions, @Nullable Address rewardAccount, Delegation.Stance stance, Span cbor) {

    /** The first credential in this role. */
    public @Nullable Credential named(Relation role) {
        return mentions.stream()
                .filter(mention -> mention.relation() == role)
                .map(Mention::credential)
                .findFirst()
                .orElse(null);
    }
}
