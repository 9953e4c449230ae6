package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.Arrays;
import java.util.OptionalLong;

/** The extended key behind a Byron address. Its credential is the address's root. */
record ByronKey(byte[] publicKey, byte[] chainCode, Credential credential, Address address) implements Signer {
    private static final OptionalLong MAGIC = OptionalLong.of(TestNetwork.MAGIC);

    static ByronKey random(Dice dice) {
        byte[] extended = dice.bytes(64);
        ByronAddress byron = ByronAddress.ofExtendedKey(extended, MAGIC);
        return new ByronKey(
                Arrays.copyOf(extended, 32),
                Arrays.copyOfRange(extended, 32, 64),
                Credential.key(byron.root()),
                byron.address());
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
                            .bytes(ByronAddress.attributes(MAGIC))
                            .toBytes());
        }
    }
}
