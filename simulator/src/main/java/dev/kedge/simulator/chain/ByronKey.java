package dev.kedge.simulator.chain;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/** The extended key behind a Byron address. Its credential is the address's root. */
record ByronKey(byte[] publicKey, byte[] chainCode, Credential credential) implements Signer {
    private static final byte[] ATTRIBUTES = new CborWriter()
            .map(1)
            .number(2)
            .bytes(new CborWriter().number(TestNetwork.MAGIC).toBytes())
            .toBytes();

    static ByronKey random(Dice dice) {
        byte[] extended = dice.bytes(64);
        byte[] spending = new CborWriter()
                .array(3)
                .number(0)
                .array(2)
                .number(0)
                .bytes(extended)
                .raw(ATTRIBUTES)
                .toBytes();
        return new ByronKey(
                Arrays.copyOf(extended, 32),
                Arrays.copyOfRange(extended, 32, 64),
                Credential.key(
                        Blake2b.of(Credential.HASH_SIZE).add(sha3(spending)).finish()));
    }

    Address address() {
        return ByronAddress.wrap(new CborWriter()
                .array(3)
                .bytes(credential.hash())
                .raw(ATTRIBUTES)
                .number(0)
                .toBytes());
    }

    @Override
    public void sign(Witnesses witnesses) {
        if (witnesses.lacks(credential)) {
            witnesses.add(
                    Witnesses.BOOTSTRAP,
                    new CborWriter(160)
                            .array(4)
                            .bytes(publicKey)
                            .bytes(witnesses.signature())
                            .bytes(chainCode)
                            .bytes(ATTRIBUTES)
                            .toBytes());
        }
    }

    private static byte[] sha3(byte[] content) {
        try {
            return MessageDigest.getInstance("SHA3-256").digest(content);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
