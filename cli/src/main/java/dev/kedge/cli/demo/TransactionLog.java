package dev.kedge.cli.demo;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.block.Header;
import dev.kedge.simulator.dev.DevChain;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells a developer what the demo's chain does with their transactions. */
record TransactionLog(Consumer<Hash> onDropped) implements DevChain.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionLog.class);

    @Override
    public void included(Hash tx, Header block) {
        LOG.info("Transaction {} is in block {}, at height {}", tx, block.hash(), block.height());
    }

    @Override
    public void undone(Hash tx, Header block, int heldBackBlocks) {
        LOG.info(
                "A fork took transaction {} out of block {}{}",
                tx,
                block.hash(),
                heldBackBlocks == 0 ? "" : ", and holds it back for " + Plural.of(heldBackBlocks, "block"));
    }

    @Override
    public void dropped(Hash tx) {
        LOG.info(
                "Transaction {} was dropped: it expired, lost an input or no longer fitted the ledger, or a fork took it for good",
                tx);
        onDropped.accept(tx);
    }
}
