package dev.kedge.store.balances;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sum of some outputs, and the form in which a {@link BalanceMark} stores it. */
public final class Balance {
    /** What a balance tells apart. The numbers are stored. */
    public enum Detail {
        LOVELACE(0),
        ASSETS(1),
        ASSETS_BY_ADDRESS(2);

        private final int number;

        Detail(int number) {
            this.number = number;
        }

        public static Detail of(int number) {
            return Arrays.stream(values())
                    .filter(each -> each.number == number)
                    .findFirst()
                    .orElseThrow();
        }

        public int number() {
            return number;
        }
    }

    /**
     * What one amount is of.
     *
     * @param bothParts whether the outputs have one credential as both parts, so that its two roles each count them
     * @param address set for an asset in {@link Detail#ASSETS_BY_ADDRESS}
     * @param asset null for lovelace
     */
    public record Line(
            boolean bothParts,
            @Nullable Address address,
            @Nullable AssetId asset) {}

    /** A quantity, and how many outputs it lies in. */
    public record Amount(BigInteger quantity, long outputs) {
        private @Nullable Amount plus(Amount more) {
            return outputs + more.outputs == 0 ? null : new Amount(quantity.add(more.quantity), outputs + more.outputs);
        }
    }

    private final Detail detail;
    private final long mostLines;
    private final Map<Line, Amount> lines = new HashMap<>();
    private boolean givenUp;

    /** Starts from a stored balance, or from nothing. It gives up once it has more than this many lines. */
    public Balance(Detail detail, byte @Nullable [] packed, long mostLines) {
        this.detail = detail;
        this.mostLines = mostLines;
        for (CborReader in = new CborReader(packed == null ? new byte[0] : packed); !in.atEnd(); ) {
            lines.put(
                    new Line(
                            in.bool(),
                            in.takeNull() ? null : new Address(in.bytes()),
                            in.takeNull() ? null : new AssetId(in.bytes())),
                    new Amount(new BigInteger(in.bytes()), in.number()));
        }
    }

    public Detail detail() {
        return detail;
    }

    /** A balance that has given up has the right lovelace, but lacks assets. */
    public boolean hasGivenUp() {
        return givenUp;
    }

    public Map<Line, Amount> lines() {
        return Collections.unmodifiableMap(lines);
    }

    public long outputs() {
        return lines.entrySet().stream()
                .filter(line -> line.getKey().asset == null)
                .mapToLong(line -> line.getValue().outputs)
                .sum();
    }

    /** Packs it as a sequence of CBOR items. The lines are sorted, so that equal balances have equal bytes. */
    public byte[] pack() {
        CborWriter out = new CborWriter();
        lines.entrySet().stream()
                .map(line -> pack(line.getKey(), line.getValue()))
                .sorted(Arrays::compareUnsigned)
                .forEach(out::raw);
        return out.toBytes();
    }

    boolean wantsAssets() {
        return detail != Detail.LOVELACE && !hasGivenUp();
    }

    void addLovelace(boolean bothParts, BigInteger lovelace, int sign) {
        add(new Line(bothParts, null, null), lovelace, sign);
    }

    void addAssets(boolean bothParts, Output output, int sign) {
        if (wantsAssets()) {
            Address address = detail == Detail.ASSETS_BY_ADDRESS ? output.address() : null;
            output.assets().forEach((asset, quantity) -> add(new Line(bothParts, address, asset), quantity, sign));
        }
    }

    private void add(Line line, BigInteger quantity, int sign) {
        lines.merge(line, new Amount(sign < 0 ? quantity.negate() : quantity, sign), Amount::plus);
        givenUp |= lines.size() > mostLines;
    }

    private static byte[] pack(Line line, Amount amount) {
        CborWriter out = new CborWriter().bool(line.bothParts);
        out = line.address == null ? out.nil() : out.bytes(line.address);
        out = line.asset == null ? out.nil() : out.bytes(line.asset);
        // A sum can outgrow CBOR's integers.
        return out.bytes(amount.quantity.toByteArray()).number(amount.outputs).toBytes();
    }
}
