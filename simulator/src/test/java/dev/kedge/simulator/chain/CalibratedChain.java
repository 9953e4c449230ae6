package dev.kedge.simulator.chain;

/** One calibrated chain with forks, checked against the ledger's rules. Tests share it, as it takes seconds to make. */
final class CalibratedChain {
    static final int LENGTH = 15_100;
    static final Replay REPLAY = withForks(ChainShape.mainnetCalibrated(1));

    private CalibratedChain() {}

    private static Replay withForks(ChainShape shape) {
        Replay chain = new Replay(shape);
        Dice dice = new Dice(shape, 2);
        while (chain.generator.transactionCount() < LENGTH) {
            chain.extend(1 + dice.below(60));
            chain.undo(dice.below(Math.min(5, chain.generator.undoableDepth() + 1)));
        }
        return chain;
    }
}
