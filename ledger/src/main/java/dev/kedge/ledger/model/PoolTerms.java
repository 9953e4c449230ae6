package dev.kedge.ledger.model;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.cardano.tx.Relation;
import java.util.List;

/** One registration of a pool. A pool of the genesis files has the certificate that would have registered it. */
public record PoolTerms(ChainPlace place, Certificate certificate) {
    /** It copies the certificate, so that it does not keep a whole transaction in memory. */
    public static PoolTerms of(ChainPlace place, Certificate certificate) {
        return new PoolTerms(
                place, Certificate.decode(Span.of(certificate.cbor().copy())));
    }

    public static PoolTerms read(CborReader in) {
        return of(ChainPlace.read(in), Certificate.decode(in.span()));
    }

    public void write(CborWriter out) {
        place.write(out);
        out.raw(certificate.cbor());
    }

    public PoolParameters parameters() {
        return requireNonNull(certificate.poolParameters(), "a pool's registration cannot be read");
    }

    public Hash vrfKey() {
        return new Hash(parameters().vrfKeyHash().copy());
    }

    /** Before Alonzo a pool could name an account of another network. The ledger pays the credential all the same. */
    public Credential rewardAccount() {
        return requireNonNull(certificate.named(Relation.POOL_REWARD), "a pool's reward account is no stake address");
    }

    public List<Credential> owners() {
        return certificate.mentions().stream()
                .filter(mention -> mention.relation() == Relation.POOL_OWNER)
                .map(Mention::credential)
                .distinct()
                .toList();
    }
}
