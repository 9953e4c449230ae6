package dev.kedge.cardano.tx;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The terms that a pool registers with. Its id, reward account and owners are in the {@link Certificate}. */
public record PoolParameters(
        Span vrfKeyHash,
        BigInteger pledge,
        BigInteger cost,
        Ratio margin,
        List<PoolRelay> relays,
        @Nullable Anchor metadata) {
    /** An address or two, a host's name, or the name of a DNS SRV record, which has no port. */
    public record PoolRelay(
            @Nullable Integer port,
            @Nullable String ipv4,
            @Nullable String ipv6,
            @Nullable String dns,
            @Nullable String dnsSrv) {}

    static PoolParameters of(Span certificate) {
        CborReader.Items fields = certificate.reader().array().skip(2);
        return new PoolParameters(
                fields.item().byteContent(),
                toPledge(fields).unsigned(),
                fields.item().unsigned(),
                Ratio.read(fields.item()),
                fields.skip(2).item().list(PoolParameters::relay),
                Anchor.readOrNull(fields.item()));
    }

    /** Moves on from the VRF key. In Dijkstra a BLS key, or a null for none, may stand between the two. */
    static CborReader toPledge(CborReader.Items fields) {
        CborReader in = fields.item();
        if (in.peek() == Major.ARRAY) {
            in.skip();
            return fields.item();
        }
        return in.takeNull() ? fields.item() : in;
    }

    private static PoolRelay relay(CborReader in) {
        CborReader.Items fields = in.array();
        int kind = fields.item().smallNumber();
        Integer port = kind == 2 || fields.item().takeNull() ? null : in.smallNumber();
        String name = kind == 0 ? null : new String(fields.item().textBytes(), UTF_8);
        PoolRelay relay = name == null
                ? new PoolRelay(
                        port,
                        fields.item().takeNull() ? null : ipv4(in.bytes(4)),
                        fields.item().takeNull() ? null : ipv6(in.bytes(16)),
                        null,
                        null)
                : new PoolRelay(port, null, null, kind == 1 ? name : null, kind == 1 ? null : name);
        fields.finish();
        return relay;
    }

    private static String ipv4(byte[] bytes) {
        return IntStream.range(0, bytes.length)
                .mapToObj(i -> Integer.toString(bytes[i] & 0xff))
                .collect(Collectors.joining("."));
    }

    // The ledger writes it as four 32-bit words, each with its low byte first.
    private static String ipv6(byte[] bytes) {
        ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return IntStream.generate(words::getInt)
                .limit(4)
                .mapToObj(word -> "%x:%x".formatted(word >>> 16, word & 0xffff))
                .collect(Collectors.joining(":"));
    }
}
