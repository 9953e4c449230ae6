package dev.kedge.indexer.ledger.rules;

import dev.kedge.cardano.address.Address;

/** What a pool with one owner registers with. */
record Terms(int pool, int owner, Address rewardAccount, long pledge, long cost, int marginPercent) {
    Terms paying(Address account) {
        return new Terms(pool, owner, account, pledge, cost, marginPercent);
    }

    Terms pledging(long lovelace) {
        return new Terms(pool, owner, rewardAccount, lovelace, cost, marginPercent);
    }

    Terms charging(long lovelace, int percent) {
        return new Terms(pool, owner, rewardAccount, pledge, lovelace, percent);
    }
}
