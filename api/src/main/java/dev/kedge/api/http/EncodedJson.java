package dev.kedge.api.http;

/** An answer that a route has written as JSON itself, in UTF-8. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record EncodedJson(byte[] bytes) {}
