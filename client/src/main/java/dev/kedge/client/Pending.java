package dev.kedge.client;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Transactions that were sent through the index and are in no block up to {@code until}, in their order of arrival. */
public record Pending(List<Item> items, BlockReference until) {
    /** The change is null unless addresses were asked for. */
    public record Item(String hash, Instant arrived, Transaction.@Nullable Change change) {}
}
