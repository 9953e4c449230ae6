package dev.kedge.api.model;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.forge.ForgedBlock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A block in the tree of all branches. It stands for the chain that ends in it. */
final class ModelBlock {
    /** Null for genesis, as is {@link #forged}. */
    final ModelBlock parent;

    final ForgedBlock forged;
    final Timeline timeline;
    final Hash hash;
    final long slot;
    final int height;
    final List<ModelTx> transactions = new ArrayList<>();
    /** Null for genesis. */
    final String producer;

    final ModelLedger ledger;

    /** Shared by all branches, since a transaction's hash fixes its outputs. */
    private final Map<OutputRef, Output> outputs;

    /** The generator must have made no block yet. */
    ModelBlock(ChainGenerator generator) {
        Genesis genesis = generator.genesis();
        parent = null;
        forged = null;
        timeline = genesis.network().timeline();
        hash = genesis.network().genesisHash();
        slot = -1;
        height = -1;
        outputs = new HashMap<>();
        genesis.funds().forEach(fund -> add(fund.transaction()));
        producer = null;
        ledger = new ModelLedger(this, generator);
    }

    /** The block must be the generator's tip. */
    ModelBlock(ModelBlock parent, ForgedBlock forged, ChainGenerator generator) {
        this.parent = parent;
        this.forged = forged;
        timeline = parent.timeline;
        hash = forged.header().hash();
        slot = forged.header().slot();
        height = parent.height + 1;
        outputs = parent.outputs;
        new BlockReader(timeline.byronEpochLength())
                .read(Span.of(forged.cbor()))
                .transactions()
                .forEach(this::add);
        producer = Ids.producer(this);
        ledger = new ModelLedger(this, generator);
    }

    private void add(Transaction tx) {
        transactions.add(new ModelTx(this, transactions.size(), tx, outputs));
    }

    boolean isGenesis() {
        return parent == null;
    }

    long epoch() {
        return Math.max(0, slot) / timeline.epochLength();
    }

    Instant time() {
        return timeOf(slot);
    }

    /** On a simulated chain a slot is a second. */
    Instant timeOf(long anySlot) {
        return timeline.start().plusSeconds(Math.max(0, anySlot));
    }

    /** This many blocks back, or genesis. */
    ModelBlock back(int blocks) {
        return blocks <= 0 || isGenesis() ? this : parent.back(blocks - 1);
    }

    boolean holds(ModelBlock block) {
        return back(height - block.height).hash.equals(block.hash);
    }

    /** The last block that both chains hold. */
    ModelBlock forkWith(ModelBlock other) {
        return other.holds(this) ? this : parent.forkWith(other);
    }

    /** From genesis to this block. */
    List<ModelBlock> chain() {
        List<ModelBlock> chain = isGenesis() ? new ArrayList<>() : parent.chain();
        chain.add(this);
        return chain;
    }

    List<ModelTx> history() {
        return chain().stream().flatMap(block -> block.transactions.stream()).toList();
    }

    @Override
    public String toString() {
        return hash.hex().substring(0, 8) + " (height " + height + ", slot " + slot + ")";
    }
}
