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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a reference datum as Blockfrost does: the members that its label's standard names become text, and the others stay CBOR in hex. */
final class Cip68Datum {
    private record Standard(List<String> required, Set<String> members) {}

    private static final int FIRST_CONSTRUCTOR = 121;
    private static final int LAST_VERSION = 3;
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

    /** Empty unless it is valid for the label. */
    static Optional<OnchainMetadata> read(int label, Span datum) {
        Standard standard = BY_LABEL.get(label);
        try {
            CborReader in = datum.reader();
            if (standard == null || in.tag() != FIRST_CONSTRUCTOR) {
                return Optional.empty();
            }
            CborReader.Items fields = in.array();
            ObjectNode metadata = members(fields.item().span(), standard.members());
            long version = fields.item().number();
            String extra = fields.next() ? in.span().hex() : null;
            boolean valid = version >= 1
                    && version <= LAST_VERSION
                    && standard.required().stream().allMatch(metadata::has);
            return valid ? Optional.of(new OnchainMetadata(metadata, "CIP68v" + version, extra)) : Optional.empty();
        } catch (CborException otherShape) {
            return Optional.empty();
        }
    }

    private static ObjectNode members(Span map, Set<String> standard) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        CborReader in = map.reader();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            String name = text(in.bytes());
            Span value = in.span();
            json.set(name, standard.contains(name) ? member(name, value) : json.textNode(value.hex()));
        }
        return json;
    }

    private static JsonNode member(String name, Span value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        CborReader in = value.reader();
        try {
            if (name.equals("files")) {
                return nodes.arrayNode().addAll(in.<JsonNode>list(file -> members(file.span(), OF_A_FILE)));
            }
            if (name.equals("decimals")) {
                return nodes.numberNode(in.number());
            }
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            (in.peek() == Major.ARRAY ? in.list(CborReader::bytes) : List.of(in.bytes())).forEach(joined::writeBytes);
            return nodes.textNode(text(joined.toByteArray()));
        } catch (CborException otherShape) {
            return nodes.textNode(value.hex());
        }
    }

    private static String text(byte[] bytes) {
        return TokenFields.utf8(bytes).orElseGet(() -> Hex.of(bytes));
    }
}
