package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.asset.TokenFields;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Reads a reference datum as Blockfrost does: the members that its label's standard names become text, and the others stay CBOR in hex. */
final class Cip68Datum {
    private record Standard(List<String> required, Set<String> members) {}

    /** Every other constructor has a tag of its own, and this one has its number before its fields. */
    private static final int ANY_CONSTRUCTOR = 102;
    /** JavaScript's decoder gives a larger number, or any bignum, as a BigInt, which Blockfrost does not take for a number. */
    private static final int MAX_NUMBER_BITS = 53;

    private static final BigInteger LAST_VERSION = BigInteger.valueOf(3);
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Set<String> OF_A_FILE = Set.of("name", "mediaType", "src");
    private static final Map<Integer, Standard> BY_LABEL = Map.of(
            222, new Standard(List.of("name", "image"), Set.of("name", "image", "mediaType", "description", "files")),
            333,
                    new Standard(
                            List.of("name", "description"),
                            Set.of("name", "description", "ticker", "url", "logo", "decimals")),
            444,
                    new Standard(
                            List.of("name", "image"),
                            Set.of("name", "image", "mediaType", "description", "decimals", "files")));

    private Cip68Datum() {}

    /** Empty unless it is valid for the label. Blockfrost takes any constructor, and any version up to the last. */
    static Optional<OnchainMetadata> read(int label, Span datum) {
        Standard standard = BY_LABEL.get(label);
        if (standard == null) {
            return Optional.empty();
        }
        try {
            CborReader in = datum.reader();
            CborReader.Items fields =
                    in.tag() == ANY_CONSTRUCTOR ? in.array().skip(1).item().array() : in.array();
            ObjectNode metadata = NODES.objectNode();
            members(fields.item())
                    .forEach((name, value) -> metadata.set(
                            name,
                            standard.members().contains(name) ? member(name, value) : NODES.textNode(value.hex())));
            BigInteger version = fields.item().integer();
            String extra = fields.next() ? in.span().hex() : null;
            if (version.compareTo(LAST_VERSION) > 0
                    || !standard.required().stream().allMatch(metadata::has)) {
                return Optional.empty();
            }
            JsonNode decimals = metadata.path("decimals");
            return Optional.of(new OnchainMetadata(
                    CompactJson.of(metadata),
                    "CIP68v" + version,
                    extra,
                    decimals.isNumber() ? decimals.longValue() : null));
        } catch (CborException otherShape) {
            return Optional.empty();
        }
    }

    private static Map<String, Span> members(CborReader in) {
        Map<String, Span> members = new LinkedHashMap<>();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            String name = switch (in.peek()) {
                case BYTES -> text(in.bytes());
                case UNSIGNED, NEGATIVE -> in.integer().toString();
                default -> in.span().hex();
            };
            members.put(name, in.span());
        }
        return members;
    }

    /** Throws a {@link CborException} where the member makes the whole datum invalid. Text of another shape only stays CBOR. */
    private static JsonNode member(String name, Span value) {
        CborReader in = value.reader();
        return switch (name) {
            case "files" -> NODES.arrayNode().addAll(list(in, Cip68Datum::file));
            case "decimals" -> decimals(in);
            default -> NODES.textNode(in.peek() == Major.BYTES || in.peek() == Major.ARRAY ? joined(in) : value.hex());
        };
    }

    private static JsonNode decimals(CborReader in) {
        boolean bignum = in.peek() == Major.TAG;
        BigInteger number = in.integer();
        if (bignum || number.abs().bitLength() > MAX_NUMBER_BITS) {
            throw in.error("the decimals are no small number");
        }
        return NODES.numberNode(number);
    }

    private static JsonNode file(CborReader in) {
        Map<String, Span> members = members(in);
        if (!OF_A_FILE.containsAll(members.keySet()) || !members.keySet().containsAll(Set.of("mediaType", "src"))) {
            throw in.error("a file has other members than the standard's");
        }
        ObjectNode file = NODES.objectNode();
        members.forEach((name, value) -> file.put(name, joined(value.reader())));
        return file;
    }

    /** A long text is a list of chunks. */
    private static String joined(CborReader in) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        (in.peek() == Major.BYTES ? List.of(in.bytes()) : list(in, CborReader::bytes)).forEach(joined::writeBytes);
        return text(joined.toByteArray());
    }

    /** The reader by itself would take a constructor for a list too. */
    private static <T> List<T> list(CborReader in, Function<CborReader, T> readItem) {
        if (in.peek() != Major.ARRAY) {
            throw in.error("expected a list");
        }
        return in.list(readItem);
    }

    private static String text(byte[] bytes) {
        return TokenFields.utf8(bytes).orElseGet(() -> Hex.of(bytes));
    }
}
