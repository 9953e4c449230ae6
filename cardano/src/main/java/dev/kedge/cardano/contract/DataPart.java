package dev.kedge.cardano.contract;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.plutus.PlutusData;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A part of a datum or a redeemer, read by its position. Anyone can write any data, so each step may find another shape. */
record DataPart(PlutusData data) {
    private static final int MAX_DEPTH = 64;

    private static final class OtherShape extends RuntimeException {
        OtherShape() {
            super(null, null, false, false);
        }
    }

    /** Runs the reading, and gives empty if a step of it finds another shape. */
    static <T> Optional<T> tryReading(Supplier<Optional<T>> reading) {
        try {
            return reading.get();
        } catch (OtherShape other) {
            return Optional.empty();
        }
    }

    static DataPart of(Span cbor) {
        return new DataPart(PlutusData.read(cbor, MAX_DEPTH).orElseThrow(OtherShape::new));
    }

    /** A field of this constructor, then a field of that one, and so on. */
    DataPart at(int... path) {
        DataPart part = this;
        for (int index : path) {
            List<PlutusData> fields = part.as(PlutusData.Constructor.class).fields();
            require(index < fields.size());
            part = new DataPart(fields.get(index));
        }
        return part;
    }

    int constructor() {
        return small(as(PlutusData.Constructor.class).number());
    }

    BigInteger integer() {
        return as(PlutusData.Int.class).value();
    }

    BigInteger unsigned64() {
        require(integer().signum() >= 0 && integer().bitLength() <= Long.SIZE);
        return integer();
    }

    /** An integer that can be a place in a list. */
    int index() {
        return small(integer());
    }

    byte[] bytes() {
        return as(PlutusData.Blob.class).bytes().copy();
    }

    byte[] bytes(int size) {
        byte[] bytes = bytes();
        require(bytes.length == size);
        return bytes;
    }

    List<DataPart> items() {
        return as(PlutusData.Items.class).items().stream().map(DataPart::new).toList();
    }

    /** A policy and a name, which are both empty for ada. */
    Currency currency() {
        byte[] name = at(1).bytes();
        return name.length == 0 && at(0).bytes().length == 0
                ? Currency.ADA
                : new Currency(AssetId.of(new PolicyId(at(0).bytes(PolicyId.SIZE)), name));
    }

    private <T> T as(Class<T> shape) {
        require(shape.isInstance(data));
        return shape.cast(data);
    }

    private static int small(BigInteger number) {
        require(number.signum() >= 0 && number.bitLength() < Integer.SIZE);
        return number.intValue();
    }

    private static void require(boolean expected) {
        if (!expected) {
            throw new OtherShape();
        }
    }
}
