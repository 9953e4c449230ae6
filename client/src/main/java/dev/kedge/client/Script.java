package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A script.
 *
 * @param language {@code native}, {@code plutusV1}, {@code plutusV2}, {@code plutusV3} or {@code plutusV4}
 * @param cbor in hex: the bytes that are hashed after the language's tag
 * @param json a native script as cardano-cli writes it; a null node for Plutus, or if it requires a guard or nests too deep
 * @param firstSeen from {@link KedgeClient#script} alone, and not from a matched index
 */
public record Script(
        String hash,
        String language,
        String cbor,
        JsonNode json,
        @Nullable FirstSeen firstSeen) {}
