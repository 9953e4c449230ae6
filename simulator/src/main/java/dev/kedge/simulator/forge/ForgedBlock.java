package dev.kedge.simulator.forge;

import dev.kedge.cardano.block.Header;

/** A block as {@code [era tag, block]}, with what its header says. */
public record ForgedBlock(Header header, byte[] cbor) {}
