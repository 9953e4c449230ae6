package dev.kedge.api.access;

import dev.kedge.api.support.ForgedDex;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.ProjectedNftEvent;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A generated chain and a few forged blocks after it, on which every route has something to show. Those make lovelace from nothing, so
 * the ledger would stop if they crossed into another epoch.
 */
final class RouteChain {
    final ChainGenerator generator = new ChainGenerator(ChainShape.small(3).withEpochLength(300));
    final List<ForgedBlock> blocks = new ArrayList<>();
    final List<String> policies = new ArrayList<>();

    private final ForgedDex dex = new ForgedDex(Dex.SUNDAE_SWAP, this::add, ForgedDex.TOKEN);

    RouteChain() {
        Stream.generate(generator::next).limit(80).forEach(blocks::add);
        AssetId handle = AssetId.parse("f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a.616461")
                .orElseThrow();
        add(new TxBuilder()
                .mint(Map.of(handle, BigInteger.ONE))
                .pay(generator.cast().busiestAddress(), 1, Map.of(handle, BigInteger.ONE)));
        addContracts();
        generator.cast().policies().forEach(policy -> policies.add(policy.hex()));
        policies.add(handle.policy().hex());
        policies.add(ForgedDex.TOKEN.policy().hex());
        policies.add(dex.poolToken().policy().hex());
    }

    Header last() {
        return blocks.get(blocks.size() - 1).header();
    }

    Stream<Transaction> transactions() {
        return blocks.stream()
                .flatMap(block ->
                        generator
                                .genesis()
                                .network()
                                .blockReader()
                                .read(Span.of(block.cbor()))
                                .transactions()
                                .stream());
    }

    private void addContracts() {
        add(dex.batch(5, 6, ForgedDex.Trade.sell(2, 3, 4)));
        Plutus.Data locked = Plutus.constr(0, Plutus.constr(0, TestChain.key(2).hash()), Plutus.constr(0));
        add(new TxBuilder()
                .item(
                        1,
                        Plutus.inline(
                                Address.enterprise(ProjectedNftEvent.USUAL_SCRIPT, 0),
                                1,
                                Map.of(ForgedDex.TOKEN, BigInteger.ONE),
                                locked)));
    }

    private ForgedTx add(TxBuilder builder) {
        ForgedTx tx = builder.build();
        blocks.add(BlockForge.forge(last(), last().slot() + 1, List.of(tx), 0, 10));
        return tx;
    }
}
