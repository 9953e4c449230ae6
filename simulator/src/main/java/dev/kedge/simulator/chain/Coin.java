package dev.kedge.simulator.chain;

import dev.kedge.cardano.tx.OutputRef;

/** An output that later transactions may use. */
record Coin(OutputRef ref, Payout payout) {

    Shelf shelf() {
        return payout.shelf;
    }
}
