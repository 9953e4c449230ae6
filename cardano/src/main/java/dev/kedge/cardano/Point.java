package dev.kedge.cardano;

/** A block's place on a chain, as the node protocols name it. */
public record Point(long slot, Hash hash) {
    /** The slot and height of the genesis pseudo-block, which holds the initial funds. */
    public static final long GENESIS_SLOT = -1;

    public boolean isGenesis() {
        return slot == GENESIS_SLOT;
    }

    @Override
    public String toString() {
        return isGenesis() ? "genesis" : slot + "." + hash;
    }
}
