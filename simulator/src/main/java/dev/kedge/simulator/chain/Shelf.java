package dev.kedge.simulator.chain;

/** What an output is kept for, with how many are remembered on a mainnet-like, a small and a calibrated chain. */
enum Shelf {
    BUSIEST(10, 10, 10),
    EXCHANGE(4, 4, 4),
    SOON(200, 12, 200),
    LATE(20_000, 60, 100_000),
    CONTRACT(500, 8, 300),
    /** These outputs are at a contract whose script is not published, so that whoever unlocks one must attach it. */
    UNPUBLISHED_CONTRACT(0, 0, 200),
    /** These outputs hold a few assets. */
    TOKENS(0, 0, 50_000),
    /** These outputs hold ten assets or more. */
    BUNDLE(0, 0, 10_000),
    COLLATERAL(60, 6, 60),
    REFERENCE_SCRIPT(24, 3, 48),
    NEVER(0, 0, 0);

    private final int mainnet;
    private final int small;
    private final int calibrated;

    Shelf(int mainnet, int small, int calibrated) {
        this.mainnet = mainnet;
        this.small = small;
        this.calibrated = calibrated;
    }

    int capacity(ChainShape.Traffic traffic) {
        return switch (traffic) {
            case MAINNET_LIKE -> mainnet;
            case SMALL -> small;
            case MAINNET_CALIBRATED -> calibrated;
        };
    }
}
