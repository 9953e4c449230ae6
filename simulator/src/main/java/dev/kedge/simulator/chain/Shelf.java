package dev.kedge.simulator.chain;

/** What an output is kept for, with how many are remembered on a mainnet-like chain and on a small one. */
enum Shelf {
    BUSIEST(10, 10),
    EXCHANGE(4, 4),
    SOON(200, 12),
    LATE(20_000, 60),
    CONTRACT(500, 8),
    COLLATERAL(60, 6),
    REFERENCE_SCRIPT(24, 3),
    NEVER(0, 0);

    private final int mainnet;
    private final int small;

    Shelf(int mainnet, int small) {
        this.mainnet = mainnet;
        this.small = small;
    }

    int capacity(boolean smallChain) {
        return smallChain ? small : mainnet;
    }
}
