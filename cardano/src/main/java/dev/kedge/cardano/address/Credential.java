package dev.kedge.cardano.address;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Span;
import java.util.Arrays;
import java.util.Comparator;

/** A key hash or a script hash. It has no role: as payment key, stake key, pool or DRep it is one credential. */
public final class Credential extends Bytes {
    public static final int HASH_SIZE = 28;

    /** The ledger puts scripts before keys, though their tags on the wire go the other way. */
    public static final Comparator<Credential> LEDGER_ORDER = Comparator.<Credential, Boolean>comparing(
                    credential -> !credential.isScript())
            .thenComparing(Comparator.naturalOrder());

    /** @param bytes 0 for a key or 1 for a script, then the hash */
    public Credential(byte[] bytes) {
        super(sized(bytes, 1 + HASH_SIZE, "a credential"));
    }

    public static Credential key(byte[] hash) {
        return at(false, sized(hash, HASH_SIZE, "a key hash"), 0);
    }

    public static Credential ofVerificationKey(Span key) {
        return key(Blake2b.of(HASH_SIZE).add(key).finish());
    }

    public static Credential script(byte[] hash) {
        return at(true, sized(hash, HASH_SIZE, "a script hash"), 0);
    }

    /** The credential whose hash starts at this offset. */
    public static Credential at(boolean script, byte[] source, int offset) {
        byte[] bytes = new byte[1 + HASH_SIZE];
        bytes[0] = (byte) (script ? 1 : 0);
        System.arraycopy(source, offset, bytes, 1, HASH_SIZE);
        return new Credential(bytes);
    }

    /** Reads what {@link #cbor} writes. */
    public static Credential read(CborReader in) {
        CborReader.Items fields = in.array();
        Credential credential = at(fields.item().number() == 1, fields.item().bytes(HASH_SIZE), 0);
        fields.finish();
        return credential;
    }

    public boolean isScript() {
        return bytes()[0] == 1;
    }

    public byte[] hash() {
        return Arrays.copyOfRange(bytes(), 1, 1 + HASH_SIZE);
    }

    public String hashHex() {
        return Hex.of(bytes(), 1, 1 + HASH_SIZE);
    }

    public byte[] cbor() {
        return new CborWriter(32).array(2).number(bytes()[0]).bytes(hash()).toBytes();
    }

    /** The credential's CBOR in hex, which tells a key from a script. */
    @Override
    public String toString() {
        return Hex.of(cbor());
    }
}
