package dev.kedge.client;

import java.math.BigInteger;

/** One asset minted by one transaction, or burnt if the quantity is negative. Its name is in hex. */
public record Mint(String tx, BlockReference block, String policy, String name, BigInteger quantity) implements Row {
    @Override
    public long slot() {
        return block.slot();
    }
}
