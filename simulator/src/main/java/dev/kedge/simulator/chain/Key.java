package dev.kedge.simulator.chain;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;

/** A public key. Its signatures have the right size, and no meaning. */
record Key(byte[] publicKey, Credential credential) implements Signer {

    static Key random(Dice dice) {
        byte[] publicKey = dice.bytes(32);
        return new Key(
                publicKey,
                Credential.key(Blake2b.of(Credential.HASH_SIZE).add(publicKey).finish()));
    }

    @Override
    public void sign(Witnesses witnesses) {
        if (witnesses.lacks(credential)) {
            witnesses.add(
                    Witnesses.KEYS,
                    new CborWriter(101)
                            .array(2)
                            .bytes(publicKey)
                            .bytes(witnesses.signature())
                            .toBytes());
        }
    }
}
