package dev.kedge.cardano.tx;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names a governance action by the transaction that proposed it, and its place among that one's proposals. */
public record ActionId(Hash tx, int index) {
    private static final Pattern WITH_HASH_SIGN = Pattern.compile("(.*)#(\\d{1,5})");

    /** {@code TX#INDEX}, CIP-129 in bech32 or hex, or the ledger's CBOR in hex. */
    public static Optional<ActionId> parse(String text) {
        Matcher parts = WITH_HASH_SIGN.matcher(text.strip());
        if (parts.matches()) {
            return Typed.hash(parts.group(1)).map(tx -> new ActionId(tx, Integer.parseInt(parts.group(2))));
        }
        Optional<byte[]> hex = Typed.hex(text);
        return hex.or(() -> Typed.bech32(text)
                        .filter(typed -> typed.prefix().equals("gov_action"))
                        .map(Typed.Prefixed::payload))
                .filter(bytes -> bytes.length == Hash.SIZE + 1 || bytes.length == Hash.SIZE + 2)
                .map(bytes -> new ActionId(
                        new Hash(Arrays.copyOf(bytes, Hash.SIZE)),
                        new BigInteger(1, Arrays.copyOfRange(bytes, Hash.SIZE, bytes.length)).intValue()))
                .or(() -> hex.flatMap(ActionId::fromCbor));
    }

    /** CIP-129: the hash, and the index in one byte where it fits. */
    public String bech32() {
        ByteBuffer bytes =
                ByteBuffer.allocate(Hash.SIZE + (index > 0xff ? 2 : 1)).put(tx.bytes());
        return Bech32.encode(
                (index > 0xff ? bytes.putShort((short) index) : bytes.put((byte) index)).array(), "gov_action");
    }

    public static ActionId read(CborReader in) {
        OutputRef alike = Hashes.outputRef(in);
        return new ActionId(alike.tx(), alike.index());
    }

    private static Optional<ActionId> fromCbor(byte[] cbor) {
        return Span.of(cbor).tryRead(in -> {
            ActionId action = read(in);
            return in.atEnd() ? action : null;
        });
    }

    @Override
    public String toString() {
        return tx + "#" + index;
    }
}
