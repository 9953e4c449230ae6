package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.Comparator;

/** A genesis key that proposes an update of the parameters for the end of an epoch. */
public record UpdateVoter(long epoch, Credential genesisKey) {
    public static final Comparator<UpdateVoter> ORDER =
            Comparator.comparingLong(UpdateVoter::epoch).thenComparing(UpdateVoter::genesisKey);

    public static UpdateVoter read(CborReader in) {
        return new UpdateVoter(in.number(), Fields.credential(in));
    }

    public void write(CborWriter out) {
        out.number(epoch).bytes(genesisKey);
    }
}
