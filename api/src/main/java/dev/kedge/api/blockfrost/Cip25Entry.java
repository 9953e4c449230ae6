package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and judges an asset's entry under label 721 as {@code getOnchainMetadata} of {@code @blockfrost/openapi} does. */
final class Cip25Entry {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private Cip25Entry() {}

    /** An entry that is not valid is given too, with no standard. */
    static Optional<OnchainMetadata> read(AssetId asset, Span underLabel) {
        JsonNode all = DbSyncMetadata.json(underLabel);
        if (all == null) {
            return Optional.empty();
        }
        JsonNode names = all.path(asset.policy().hex());
        String text = new String(asset.name(), UTF_8);
        double version = version(all.path("version"));
        if (version == 1) {
            return entry(names.path(names.has(text) ? text : asset.nameHex()), "CIP25v1");
        }
        if (version != 2) {
            return Optional.empty();
        }
        boolean keyedByBytes = under(underLabel, asset.policy().bytes())
                .anyMatch(ofPolicy -> under(ofPolicy, asset.name()).findAny().isPresent());
        return keyedByBytes
                ? entry(all.path("0x" + asset.policy().hex()).path("0x" + asset.nameHex()), "CIP25v2")
                : entry(names.path(text), null);
    }

    /** The package takes an absent, empty or zero version for 1, and any other as JavaScript turns it into a number. */
    private static double version(JsonNode given) {
        if (given.isMissingNode() || "".equals(given.textValue()) || (given.isNumber() && given.asDouble() == 0)) {
            return 1;
        }
        JsonNode plain = given;
        while (plain.isArray() && plain.size() == 1) {
            plain = plain.get(0);
        }
        String text = plain.asText().strip();
        if (text.matches("0x\\p{XDigit}+")) {
            return new BigInteger(text.substring(2), 16).doubleValue();
        }
        return DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    }

    /** JSON cannot tell a key of bytes from text that starts with 0x, so this looks at the CBOR. */
    private static Stream<Span> under(Span map, byte[] key) {
        Stream.Builder<Span> values = Stream.builder();
        CborReader in = map.reader();
        if (in.peek() == Major.MAP) {
            for (CborReader.Items entries = in.map(); entries.next(); ) {
                CborReader name = in.span().reader();
                Span value = in.span();
                if (name.peek() == Major.BYTES && Arrays.equals(name.bytes(), key)) {
                    values.add(value);
                }
            }
        }
        return values.build();
    }

    private static Optional<OnchainMetadata> entry(JsonNode entry, @Nullable String standard) {
        return entry.isObject()
                ? Optional.of(new OnchainMetadata(CompactJson.of(entry), isValid(entry) ? standard : null, null, null))
                : Optional.empty();
    }

    private static boolean isValid(JsonNode entry) {
        return entry.path("name").isTextual()
                && isTextOrChunks(entry.path("image"))
                && isAbsentOr(entry.path("description"), Cip25Entry::isTextOrChunks)
                && isAbsentOr(entry.path("mediaType"), JsonNode::isTextual)
                && isAbsentOr(
                        entry.path("files"),
                        files -> files.isArray() && files.valueStream().allMatch(Cip25Entry::isFile));
    }

    private static boolean isFile(JsonNode file) {
        return file.path("mediaType").isTextual()
                && isTextOrChunks(file.path("src"))
                && isAbsentOr(file.path("name"), JsonNode::isTextual);
    }

    private static boolean isTextOrChunks(JsonNode value) {
        return value.isTextual() || (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual));
    }

    private static boolean isAbsentOr(JsonNode member, Predicate<JsonNode> test) {
        return member.isMissingNode() || test.test(member);
    }
}
