package dev.kedge.ledger.state;

/** A number that the ledger keeps for each pool. Its index among the {@link Figures} is stored. */
public enum PoolFigure {
    /** What its delegators have in their outputs and as rewards. Outputs at pointer addresses count only in a snapshot. */
    LIVE_STAKE(0),
    DELEGATORS(1),
    BLOCKS(2),
    EPOCH_BLOCKS(3),
    LAST_EPOCH_BLOCKS(4);

    private static final int FIRST_INDEX = 24;
    private static final int FOR_EACH_POOL = 5;

    private final int offset;

    PoolFigure(int offset) {
        this.offset = offset;
    }

    public int index(int pool) {
        return FIRST_INDEX + FOR_EACH_POOL * pool + offset;
    }
}
