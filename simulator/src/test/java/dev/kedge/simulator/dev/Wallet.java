package dev.kedge.simulator.dev;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Arrays;
import java.util.HexFormat;

/** A key that signs for its enterprise address and its stake address. */
final class Wallet {
    private final KeyPair pair;
    private final byte[] key;
    final Credential credential;
    final Address address;

    Wallet() {
        try {
            pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        byte[] x509 = pair.getPublic().getEncoded();
        key = Arrays.copyOfRange(x509, x509.length - 32, x509.length);
        credential = Credential.key(Blake2b.of(28).add(key).finish());
        address = new Address(HexFormat.of().parseHex("60" + credential.hashHex()));
    }

    OutputRef fund() {
        return new OutputRef(Hash.of(address.bytes()), 0);
    }

    ForgedTx sign(TxBuilder builder) {
        return sign(builder, builder.build().hash());
    }

    ForgedTx sign(TxBuilder builder, Hash signed) {
        try {
            Signature signer = Signature.getInstance("Ed25519");
            signer.initSign(pair.getPrivate());
            signer.update(signed.bytes());
            return builder.witness(
                            0,
                            new CborWriter()
                                    .array(2)
                                    .bytes(key)
                                    .bytes(signer.sign())
                                    .toBytes())
                    .build();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
