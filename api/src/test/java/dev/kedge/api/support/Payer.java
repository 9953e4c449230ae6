package dev.kedge.api.support;

import com.bloxbean.cardano.client.config.Configuration;
import com.bloxbean.cardano.client.crypto.KeyGenUtil;
import com.bloxbean.cardano.client.crypto.SecretKey;
import com.bloxbean.cardano.client.exception.CborSerializationException;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;

/** A key that follows from a number, and signs with cardano-client-lib for its enterprise address. */
public final class Payer {
    public final Credential credential;
    public final Address address;
    private final byte[] secret;
    private final byte[] key;

    public Payer(int number) {
        secret = Hash.of(new CborWriter().number(number).toBytes()).bytes();
        try {
            key = KeyGenUtil.getPublicKeyFromPrivateKey(SecretKey.create(secret))
                    .getBytes();
        } catch (CborSerializationException e) {
            throw new IllegalStateException(e);
        }
        credential = Credential.ofVerificationKey(Span.of(key));
        address = Address.enterprise(credential, 0);
    }

    public ForgedTx sign(TxBuilder builder) {
        byte[] signature = Configuration.INSTANCE
                .getSigningProvider()
                .sign(builder.build().hash().bytes(), secret);
        return builder.witness(
                        0, new CborWriter().array(2).bytes(key).bytes(signature).toBytes())
                .build();
    }
}
