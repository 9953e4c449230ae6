package dev.kedge.api.model;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A generated chain that grows, forks and goes back to branches that it had left. */
final class ForkingChain {
    private static final int SHORTEST = 40;
    private static final int LONGEST = 80;
    private static final int NEXT = 0;
    /** About ten blocks, so that the shortest chain has rewards, and many forks cross a boundary. */
    private static final long EPOCH_LENGTH = 200;

    private final ChainShape shape;
    private final Dice dice;
    private final int settled;
    private final Map<Hash, ModelBlock> blocks = new HashMap<>();
    private final List<ModelBlock> abandoned = new ArrayList<>();
    /** A generator cannot redo a block, so going back means repeating the calls that made it. */
    private final Map<Hash, List<Integer>> callsThatMade = new HashMap<>();

    private List<Integer> calls = new ArrayList<>();
    private ChainGenerator generator;
    private ModelBlock tip;

    /** @param settled how many more blocks it starts with, which no fork reaches */
    ForkingChain(long seed, Dice dice, int settled) {
        this.settled = settled;
        // Midnight falls inside the chain, so that a date is a bound worth asking for.
        shape = ChainShape.small(seed)
                .withStart(Instant.parse("2024-01-01T23:50:00Z"))
                .withEpochLength(EPOCH_LENGTH);
        this.dice = dice;
        generator = new ChainGenerator(shape);
        tip = new ModelBlock(generator);
        blocks.put(tip.hash, tip);
        grow(settled + SHORTEST);
    }

    Genesis genesis() {
        return generator.genesis();
    }

    Cast cast() {
        return generator.cast();
    }

    ModelBlock tip() {
        return tip;
    }

    /** Mostly near the tip, where forks strike; now and then deep, or on a branch that was left. */
    ModelBlock someBlock() {
        if (!abandoned.isEmpty() && dice.chance(0.08)) {
            return lately();
        }
        return tip.back(dice.between(0, dice.chance(0.6) ? 5 : tip.height + 3));
    }

    void move() {
        int kind = dice.between(0, 9);
        int deepest = Math.min(generator.undoableDepth(), dice.chance(0.15) ? shape.securityParameter() : 4);
        if (tip.height < settled + SHORTEST || deepest == 0 || (kind < 3 && tip.height < settled + LONGEST)) {
            grow(dice.between(1, 3));
        } else if (kind == 3 && !abandoned.isEmpty()) {
            returnTo(lately());
        } else {
            int depth = dice.between(1, deepest);
            undo(depth);
            grow(kind < 6 ? 0 : depth + dice.between(0, 1));
        }
    }

    /** Replaces this block and so many before it, if it is on the chain and they are not yet final. */
    void forkBelow(ModelBlock block, int before) {
        int depth = tip.height - block.height + 1 + before;
        if (tip.holds(block) && depth <= generator.undoableDepth()) {
            undo(depth);
            grow(depth);
        }
    }

    /** Until no instance on this chain could take that block for a later one. */
    void growPast(ModelBlock block) {
        while (tip.height <= block.height || tip.slot < block.slot) {
            grow(1);
        }
    }

    private ModelBlock lately() {
        return abandoned.get(dice.between(Math.max(0, abandoned.size() - 2), abandoned.size() - 1));
    }

    private void grow(int count) {
        for (int i = 0; i < count; i++) {
            ForgedBlock forged = generator.next();
            calls.add(NEXT);
            tip = blocks.computeIfAbsent(forged.header().hash(), hash -> new ModelBlock(tip, forged, generator));
            callsThatMade.put(tip.hash, List.copyOf(calls));
        }
    }

    private void undo(int depth) {
        abandoned.add(tip);
        generator.undo(depth);
        calls.add(depth);
        tip = tip.back(depth);
    }

    private void returnTo(ModelBlock block) {
        abandoned.add(tip);
        generator = new ChainGenerator(shape);
        calls = new ArrayList<>(callsThatMade.get(block.hash));
        for (int call : calls) {
            if (call == NEXT) {
                generator.next();
            } else {
                generator.undo(call);
            }
        }
        tip = block;
    }
}
