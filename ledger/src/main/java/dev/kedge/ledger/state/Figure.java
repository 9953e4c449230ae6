package dev.kedge.ledger.state;

/** A number that the ledger keeps once. Its index among the {@link Figures} is stored. */
public enum Figure {
    /** That of the last block, from Shelley on. */
    SLOT(0),
    EPOCH(1),
    TREASURY(2),
    RESERVES(3),
    FEES(4),
    DEPOSITS(5),
    UTXO(6),
    /** The lovelace in all reward accounts. */
    REWARDS(7),
    /** Given to the treasury in this epoch, which gets it at the end. */
    DONATIONS(8),
    /** The part of the UTxO that is at scripts' addresses. */
    LOCKED(9),
    /** What all delegating accounts have in their outputs and as rewards. */
    LIVE_STAKE(10),
    /** Made in this epoch, without those in the genesis keys' slots. */
    EPOCH_BLOCKS(11),
    LAST_EPOCH_BLOCKS(12),
    /** The fees of the last epoch, which go into the next rewards. */
    LAST_EPOCH_FEES(13),
    /** What certificates move from the reserves to the treasury at the end of this epoch; negative for the other way. */
    TRANSFER_TO_TREASURY(14),
    /** How many epochs have had nothing to vote on, since the last proposal. */
    DORMANT_EPOCHS(15),
    /** The deposits that a private network's genesis gives its first pools, stakers and DReps. They come on top of the supply. */
    UNPAID_DEPOSITS(16);

    private final int index;

    Figure(int index) {
        this.index = index;
    }

    public int index() {
        return index;
    }
}
