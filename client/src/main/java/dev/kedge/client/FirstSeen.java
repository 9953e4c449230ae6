package dev.kedge.client;

/** The transaction that first named something. */
public record FirstSeen(String tx, BlockReference block) {}
