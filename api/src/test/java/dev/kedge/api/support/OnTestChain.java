package dev.kedge.api.support;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;

/** A chain written by hand, its index and an API on that. The index must be sound at the end of each test. */
public abstract class OnTestChain {
    protected final TestChain chain;
    protected final TestIndex index;
    protected final Http http;

    protected OnTestChain() {
        this(Api.DEFAULT_SCAN_BUDGET);
    }

    protected OnTestChain(int scanBudget) {
        this(new TestChain(), scanBudget);
    }

    protected OnTestChain(TestChain chain) {
        this(chain, Api.DEFAULT_SCAN_BUDGET);
    }

    private OnTestChain(TestChain chain, int scanBudget) {
        this.chain = chain;
        index = TestIndex.of(chain);
        http = index.http(scanBudget);
    }

    @AfterEach
    void close() {
        try (index) {
            index.assertSound();
        }
    }

    /** Indexes the transaction in a block of its own. */
    protected ForgedTx add(TxBuilder builder) {
        ForgedTx tx = builder.build();
        index.append(chain.add(tx));
        return tx;
    }

    protected void undo(int blocks) {
        index.rollBackTo(chain.undo(blocks));
    }

    protected Http under(String rules) {
        return index.under(rules);
    }

    protected static Map<AssetId, BigInteger> some(AssetId asset, long quantity) {
        return Map.of(asset, BigInteger.valueOf(quantity));
    }

    protected static String hash(int key) {
        return TestChain.key(key).hashHex();
    }

    /** The text at each of these JSON pointers. */
    protected static List<String> at(JsonNode node, String... pointers) {
        return Arrays.stream(pointers)
                .map(node::requiredAt)
                .map(value -> value.isContainerNode() ? value.toString() : value.asText())
                .toList();
    }
}
