package dev.kedge.cardano.asset;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.plutus.PlutusData;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the fields of a token's metadata. Both standards let a long text be a list of chunks, which may split a character. */
public final class TokenFields {
    public static final int MOST_DECIMALS = 255;

    private TokenFields() {}

    /** The map in a CIP-68 datum. From version 4 on one datum can describe several tokens, each under 721, its policy and its name. */
    public static Optional<PlutusData.Pairs> inDatum(PlutusData datum, AssetId asset) {
        if (!(datum instanceof PlutusData.Constructor constructor)
                || constructor.number().signum() != 0
                || constructor.fields().isEmpty()
                || !(constructor.fields().get(0) instanceof PlutusData.Pairs metadata)) {
            return Optional.empty();
        }
        Optional<PlutusData.Pairs> several = under(metadata, "721".getBytes(UTF_8));
        return several.isEmpty()
                ? Optional.of(metadata)
                : several.flatMap(policies -> under(policies, asset.policy().bytes()))
                        .flatMap(names ->
                                under(names, AssetLabel.without(asset).name()).or(() -> under(names, asset.name())));
    }

    /** The fields of a CIP-68 map that are text. */
    public static Map<String, String> texts(PlutusData.Pairs fields) {
        Map<String, String> texts = new HashMap<>();
        fields.pairs()
                .forEach(pair -> text(pair.getKey())
                        .ifPresent(key -> text(pair.getValue()).ifPresent(value -> texts.put(key, value))));
        return texts;
    }

    /** The last `decimals` of a CIP-68 map, if that is a number in range. */
    public static Optional<Integer> decimals(PlutusData.Pairs fields) {
        return fields.under("decimals".getBytes(UTF_8))
                .reduce((earlier, later) -> later)
                .map(value -> value instanceof PlutusData.Int number ? number.value() : null)
                .filter(number -> number.signum() >= 0 && number.compareTo(BigInteger.valueOf(MOST_DECIMALS)) <= 0)
                .map(BigInteger::intValue);
    }

    /** The fields of a CIP-25 entry that are text. */
    public static Map<String, String> texts(Span entry) {
        Map<String, String> texts = new HashMap<>();
        CborReader in = entry.reader();
        if (in.peek() == Major.MAP) {
            for (CborReader.Items fields = in.map(); fields.next(); ) {
                Optional<String> key = text(in.span());
                text(in.span()).ifPresent(value -> key.ifPresent(name -> texts.put(name, value)));
            }
        }
        return texts;
    }

    public static Optional<String> utf8(byte[] bytes) {
        try {
            return Optional.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException notUtf8) {
            return Optional.empty();
        }
    }

    private static Optional<PlutusData.Pairs> under(PlutusData.Pairs map, byte[] key) {
        return map.under(key)
                .filter(PlutusData.Pairs.class::isInstance)
                .map(PlutusData.Pairs.class::cast)
                .findFirst();
    }

    private static Optional<String> text(PlutusData value) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (PlutusData chunk : value instanceof PlutusData.Items list ? list.items() : List.of(value)) {
            if (!(chunk instanceof PlutusData.Blob blob)) {
                return Optional.empty();
            }
            joined.writeBytes(blob.bytes().copy());
        }
        return utf8(joined.toByteArray());
    }

    private static Optional<String> text(Span value) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        try {
            for (Span chunk :
                    value.reader().peek() == Major.ARRAY ? value.reader().list(CborReader::span) : List.of(value)) {
                CborReader in = chunk.reader();
                joined.writeBytes(in.peek() == Major.TEXT ? in.textBytes() : in.bytes());
            }
        } catch (CborException notText) {
            return Optional.empty();
        }
        return utf8(joined.toByteArray());
    }
}
