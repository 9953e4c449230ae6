package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.MatchedKeys;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** A real index with its APIs, and what it has been shown of the chain. */
final class Instance implements AutoCloseable {
    final String name;
    final int securityParameter;

    private final TestIndex index = new TestIndex();
    private final Set<Hash> seen = new HashSet<>();
    private final Set<Hash> onceUndone = new HashSet<>();
    private ModelBlock tip;
    private int prunedHeight;

    Instance(String name, ForkingChain chain, Matching matching) {
        this.name = name;
        securityParameter = chain.genesis().network().securityParameter();
        if (!matching.keys().isEmpty()) {
            index.writer().match(MatchedKeys.of(matching.keys()));
        }
        index.writer().startAtGenesis(chain.genesis(), false);
        tip = chain.tip().chain().get(0);
        seen.add(tip.hash);
        moveTo(chain.tip());
    }

    void moveTo(ModelBlock target) {
        ModelBlock fork = tip.forkWith(target);
        above(fork, tip).forEach(block -> onceUndone.add(block.hash));
        index.rollBackTo(fork.hash);
        List<ModelBlock> branch = above(fork, target);
        if (!branch.isEmpty()) {
            index.append(branch.stream().map(block -> block.forged).toList());
        }
        branch.forEach(block -> seen.add(block.hash));
        tip = target;
    }

    /** Prunes a few more blocks, and none above this height. */
    void pruneOn(int blocks, int lastHeight) {
        prunedHeight = Math.min(lastHeight, prunedHeight + blocks);
        long slot = tip.back(tip.height - prunedHeight).slot;
        index.pruneTo(slot);
        assertThat(index.prunedSlot()).isEqualTo(slot);
    }

    boolean hasPrunedTheStateAt(ModelBlock block) {
        return block.slot < index.prunedSlot();
    }

    ModelBlock tip() {
        return tip;
    }

    boolean saw(ModelBlock block) {
        return seen.contains(block.hash);
    }

    boolean onceUndid(ModelBlock block) {
        return onceUndone.contains(block.hash);
    }

    /** @param scanBudget null for the default */
    Http http(Integer scanBudget, String rules) {
        return index.http(Objects.requireNonNullElse(scanBudget, Api.DEFAULT_SCAN_BUDGET), rules);
    }

    @Override
    public void close() {
        index.close();
    }

    private static List<ModelBlock> above(ModelBlock fork, ModelBlock end) {
        return end.chain().stream().filter(block -> block.height > fork.height).toList();
    }
}
