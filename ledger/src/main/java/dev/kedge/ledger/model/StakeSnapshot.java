package dev.kedge.ledger.model;

import java.util.Collections;
import java.util.SortedMap;

/**
 * Every delegating account that had stake at a boundary. The arrays have an entry for each, in the ledger's order of credentials,
 * and the index into them is the account's rank.
 *
 * @param epoch in which it is active, which is the one after the epoch that the boundary starts
 * @param accounts their numbers
 * @param pools the numbers of their pools
 * @param byPool the pools that have stake, by their numbers
 */
public record StakeSnapshot(
        long epoch, int[] accounts, int[] pools, long[] stakes, SortedMap<Integer, PoolStake> byPool) {
    public static StakeSnapshot empty(long epoch) {
        return new StakeSnapshot(epoch, new int[0], new int[0], new long[0], Collections.emptySortedMap());
    }

    public int size() {
        return accounts.length;
    }

    public long total() {
        return byPool.values().stream().mapToLong(PoolStake::stake).sum();
    }
}
