package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A datum, from a transaction's witnesses or from an output.
 *
 * @param cbor as written, in hex
 * @param json in cardano-cli's detailed schema; a null node if it nests too deep
 * @param firstSeen from {@link KedgeClient#datum} alone, and not from a matched index
 */
public record Datum(
        String hash, String cbor, JsonNode json, @Nullable FirstSeen firstSeen) {}
