package dev.kedge.cardano.address;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What is inside a Byron address.
 *
 * @param networkMagic absent on mainnet
 */
public record ByronAddress(Address address, byte[] root, OptionalLong networkMagic) {
    private static final int PATH_ATTRIBUTE = 1;
    private static final int MAGIC_ATTRIBUTE = 2;
    private static final int PUBLIC_KEY = 0;
    private static final int REDEEM = 2;
    private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    /** Empty unless the bytes are a Byron address with the right checksum. */
    public static Optional<ByronAddress> of(byte[] bytes) {
        try {
            CborReader in = new CborReader(bytes);
            CborReader.Items outer = in.array();
            Span payload = outer.item().embedded();
            if (outer.item().number() != checksum(payload.copy()) || outer.next() || !in.atEnd()) {
                return Optional.empty();
            }
            CborReader.Items fields = payload.reader().array();
            byte[] root = fields.item().bytes();
            return Optional.of(new ByronAddress(new Address(bytes), root, magic(fields.item())));
        } catch (CborException notByron) {
            return Optional.empty();
        }
    }

    public static Optional<ByronAddress> fromBase58(String text) {
        // Ten digits at a time: the library's decoder takes a second for the longest text that a caller may send.
        BigInteger value = BigInteger.ZERO;
        for (int at = 0; at < text.length(); ) {
            long digits = 0;
            long scale = 1;
            for (int end = Math.min(text.length(), at + 10); at < end; at++, scale *= BASE58.length()) {
                int digit = BASE58.indexOf(text.charAt(at));
                if (digit < 0) {
                    return Optional.empty();
                }
                digits = digits * BASE58.length() + digit;
            }
            value = value.multiply(BigInteger.valueOf(scale)).add(BigInteger.valueOf(digits));
        }
        // An address starts with its high bit set: there is a sign byte to drop, and no zero to lead.
        byte[] signed = value.toByteArray();
        return text.startsWith("1") || signed[0] != 0
                ? Optional.empty()
                : of(Arrays.copyOfRange(signed, 1, signed.length));
    }

    /** Whether it is the address of an AVVM voucher. Its type is the last item of its payload. */
    public static boolean isVoucher(Address address) {
        return address.isByron()
                && Span.of(address.bytes())
                        .tryRead(in -> in.array()
                                        .item()
                                        .embedded()
                                        .reader()
                                        .array()
                                        .skip(2)
                                        .item()
                                        .number()
                                == REDEEM)
                        .orElse(false);
    }

    /** The address of an AVVM voucher in the Byron genesis. */
    public static Address redeem(byte[] publicKey, OptionalLong networkMagic) {
        return derive(REDEEM, publicKey, networkMagic).address();
    }

    /** The address of a public key that is followed by its chain code. */
    public static ByronAddress ofExtendedKey(byte[] key, OptionalLong networkMagic) {
        return derive(PUBLIC_KEY, key, networkMagic);
    }

    /** The attributes, in CBOR, of an address that has none but the network's magic. */
    public static byte[] attributes(OptionalLong networkMagic) {
        CborWriter attributes = new CborWriter().map(networkMagic.isPresent() ? 1 : 0);
        networkMagic.ifPresent(magic -> attributes
                .number(MAGIC_ATTRIBUTE)
                .bytes(new CborWriter().number(magic).toBytes()));
        return attributes.toBytes();
    }

    private static ByronAddress derive(int type, byte[] key, OptionalLong networkMagic) {
        byte[] attributes = attributes(networkMagic);
        byte[] root = rootOf(type, key, attributes);
        CborWriter payload =
                new CborWriter().array(3).bytes(root).raw(attributes).number(type);
        return new ByronAddress(wrap(payload.toBytes()), root, networkMagic);
    }

    /** The root of the address of a public key that is followed by its chain code. The attributes are CBOR. */
    public static byte[] rootOf(byte[] extendedKey, byte[] attributes) {
        return rootOf(PUBLIC_KEY, extendedKey, attributes);
    }

    private static byte[] rootOf(int type, byte[] key, byte[] attributes) {
        byte[] spending = new CborWriter()
                .array(3)
                .number(type)
                .array(2)
                .number(type)
                .bytes(key)
                .raw(attributes)
                .toBytes();
        return Blake2b.of(Credential.HASH_SIZE)
                .add(DigestUtils.sha3_256(spending))
                .finish();
    }

    /** The size that the ledger limits: that of the derivation path and of any unknown attribute. */
    public int attributeBytes() {
        CborReader in = new CborReader(address.bytes())
                .array()
                .item()
                .embedded()
                .reader()
                .array()
                .skip(1)
                .item();
        int size = 0;
        for (CborReader.Items attributes = in.map(); attributes.next(); ) {
            long key = in.number();
            Span value = in.byteContent();
            size += key == MAGIC_ATTRIBUTE
                    ? 0
                    : key == PATH_ATTRIBUTE ? value.reader().bytes().length : value.length();
        }
        return size;
    }

    /** The address with this payload: {@code [root, attributes, type]}. */
    public static Address wrap(byte[] payload) {
        return new Address(new CborWriter()
                .array(2)
                .embedded(payload)
                .number(checksum(payload))
                .toBytes());
    }

    private static OptionalLong magic(CborReader in) {
        for (CborReader.Items attributes = in.map(); attributes.next(); ) {
            if (in.number() == MAGIC_ATTRIBUTE) {
                return OptionalLong.of(in.byteContent().reader().number());
            }
            in.skip();
        }
        return OptionalLong.empty();
    }

    private static long checksum(byte[] payload) {
        CRC32 crc = new CRC32();
        crc.update(payload);
        return crc.getValue();
    }
}
