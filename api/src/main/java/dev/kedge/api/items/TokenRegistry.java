package dev.kedge.api.items;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.LogText;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.TokenFields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A copy of the off-chain token registry of CIP-26, read once. Its signatures are not checked: the operator vouches for the copy. */
public final class TokenRegistry {
    public static final TokenRegistry NONE = new TokenRegistry(Map.of());

    private static final Logger LOG = LoggerFactory.getLogger(TokenRegistry.class);
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final String ENDING = ".json";

    /** What the registry says of one asset. The logos are most of its size, so each stays in its file. */
    public record Registered(
            String name,
            @Nullable String description,
            @Nullable String ticker,
            @Nullable String url,
            @Nullable Integer decimals,
            Path file) {
        /** A PNG in base64. It is null also where the file has gone. */
        public @Nullable String logo() {
            try {
                return JSON.readTree(file.toFile()).at("/logo/value").textValue();
            } catch (IOException gone) {
                return null;
            }
        }
    }

    private final Map<AssetId, Registered> tokens;

    private TokenRegistry(Map<AssetId, Registered> tokens) {
        this.tokens = tokens;
    }

    /** Reads the registry's repository, or its folder of mappings. A bad file is skipped, and named in the log. */
    public static TokenRegistry read(Path given) {
        Path folder = Files.isDirectory(given.resolve("mappings")) ? given.resolve("mappings") : given;
        Map<AssetId, Registered> tokens = new HashMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> nameOf(file).matches("[^.].*\\.json")).sorted().forEach(file -> add(file, tokens));
        } catch (IOException e) {
            throw new KedgeException(
                    "The token registry " + given
                            + " is no folder that can be read. Give a copy of cardano-foundation/cardano-token-registry.",
                    e);
        }
        if (tokens.isEmpty()) {
            throw new KedgeException(
                    "The token registry " + given
                            + " has no token's file. Give a copy of cardano-foundation/cardano-token-registry, or its mappings folder.");
        }
        LOG.info("The token registry has {}", Plural.of(tokens.size(), "token"));
        return new TokenRegistry(tokens);
    }

    public Optional<Registered> find(AssetId asset) {
        return Optional.ofNullable(tokens.get(asset));
    }

    private static void add(Path file, Map<AssetId, Registered> tokens) {
        try {
            JsonNode json = JSON.readTree(file.toFile());
            AssetId subject = AssetId.parse(json.path("subject").asText())
                    .orElseThrow(() -> new IllegalArgumentException("its `subject` is no policy id and name in hex"));
            // A copy under another name must not compete with the file itself.
            if (!nameOf(file).equals(subject.hex() + ENDING)) {
                throw new IllegalArgumentException("it is not named after its `subject`");
            }
            String name = Optional.ofNullable(valueOf(json, "name"))
                    .orElseThrow(() -> new IllegalArgumentException("it has no `name`"));
            tokens.put(
                    subject,
                    new Registered(
                            name,
                            valueOf(json, "description"),
                            valueOf(json, "ticker"),
                            valueOf(json, "url"),
                            decimalsOf(json),
                            file));
        } catch (JsonProcessingException e) {
            skip(file, "it is not JSON: " + e.getOriginalMessage());
        } catch (IOException | IllegalArgumentException e) {
            skip(file, String.valueOf(e.getMessage()));
        }
    }

    private static @Nullable String valueOf(JsonNode json, String property) {
        JsonNode value = json.path(property).path("value");
        if (json.hasNonNull(property) && !value.isTextual() && !value.isNumber()) {
            throw new IllegalArgumentException("its `" + property + "` is no object with a `value`");
        }
        return value.isMissingNode() ? null : value.asText();
    }

    private static @Nullable Integer decimalsOf(JsonNode json) {
        String text = valueOf(json, "decimals");
        if (text == null) {
            return null;
        }
        if (!text.matches("[0-9]{1,3}(\\.0+)?") || Double.parseDouble(text) > TokenFields.MOST_DECIMALS) {
            throw new IllegalArgumentException(
                    "its `decimals` are no whole number from 0 to " + TokenFields.MOST_DECIMALS);
        }
        return (int) Double.parseDouble(text);
    }

    private static String nameOf(Path file) {
        return file.getFileName().toString().toLowerCase(Locale.ROOT);
    }

    private static void skip(Path file, String reason) {
        LOG.warn("Skipped {} in the token registry: {}", LogText.of(file.toString()), LogText.of(reason));
    }
}
