package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;

/** A metadata value, which strangers write: as CBOR in hex, and as JSON, which is a null node if it nests too deep. */
public record Metadatum(String cbor, JsonNode json) {}
