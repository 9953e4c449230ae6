package dev.kedge.client;

import java.util.List;

/**
 * A whole list.
 *
 * @param until the block that it is as of
 * @param complete false if the index does not cover all that was asked for, as when it starts mid-chain or is pruned
 */
public record Collected<T>(List<T> items, BlockReference until, boolean complete) {}
