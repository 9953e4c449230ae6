package dev.kedge.client;

import java.time.Instant;

/** Names a block. Genesis has slot and height -1. */
public record BlockReference(String hash, long slot, long height, Instant time) {}
