package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A seeded chain on which a few owners gather many outputs and now and then spend most of them. It knows what was unspent at each block. */
final class HoardersChain {
    /** Gets a new asset in each output, so that its assets are not worth a mark. */
    static final Address COLLECTOR = base(5, 3);

    /** They share credentials in every way. The last is the first with a byte added, as some addresses on mainnet have. */
    static final List<Address> HOARDERS = List.of(
            base(1, 2),
            base(2, 1),
            base(2, 2),
            enterprise(1),
            COLLECTOR,
            TestChain.address(base(1, 2).hex() + "00"));

    /** Two of these are more than a CBOR integer holds. */
    private static final BigInteger HUGE = BigInteger.TWO.pow(63).add(BigInteger.ONE);

    record Coin(OutputRef ref, int block, Address address, long lovelace, Map<AssetId, BigInteger> assets) {}

    final TestChain chain = new TestChain();

    private final Random random;
    private final List<List<Coin>> unspentByBlock = new ArrayList<>();
    private final OutputRef fund = chain.fund();
    private int serial;

    HoardersChain(Random random) {
        this.random = random;
    }

    int size() {
        return unspentByBlock.size();
    }

    /** Without the genesis funds. */
    List<Coin> unspentAt(int block) {
        return unspentByBlock.get(block);
    }

    Hash undo(int blocks) {
        unspentByBlock.subList(size() - blocks, size()).clear();
        return chain.undo(blocks);
    }

    void grow(int blocks) {
        for (int block = 0; block < blocks; block++) {
            List<Coin> unspent = new ArrayList<>(size() == 0 ? List.of() : unspentAt(size() - 1));
            ForgedTx[] transactions = new ForgedTx[size() == 0 ? 1 : random.nextInt(5)];
            for (int i = 0; i < transactions.length; i++) {
                transactions[i] = size() > 0 && random.nextInt(10) == 0 ? failure(unspent) : payment(unspent);
            }
            chain.add(transactions);
            unspentByBlock.add(unspent);
        }
    }

    private ForgedTx payment(List<Coin> unspent) {
        TxBuilder tx = new TxBuilder().ttl(BigInteger.valueOf(serial++));
        if (unspent.isEmpty()) {
            tx.spend(fund);
        } else {
            tx.spend(unspent.remove(unspent.size() - 1).ref);
            for (int inputs = random.nextInt(12); inputs > 0; inputs--) {
                tx.spend(take(unspent));
            }
            if (random.nextInt(60) == 0) {
                Address sweeping = anyOf(HOARDERS);
                List<Coin> swept = unspent.stream()
                        .filter(coin -> coin.address.equals(sweeping))
                        .skip(2)
                        .toList();
                swept.forEach(coin -> tx.spend(coin.ref));
                unspent.removeAll(swept);
            }
            tx.reference(anyOf(unspent).ref);
        }
        List<Coin> paid = new ArrayList<>();
        for (int outputs = 20 + random.nextInt(20); outputs > 0; outputs--) {
            Address to = random.nextInt(8) == 0 ? base(10 + random.nextInt(40), 2) : anyOf(HOARDERS);
            Coin coin = new Coin(null, size(), to, 1 + random.nextInt(1_000_000), assetsFor(to));
            tx.pay(to, coin.lovelace, coin.assets);
            paid.add(coin);
        }
        ForgedTx built = tx.build();
        for (int i = 0; i < paid.size(); i++) {
            Coin coin = paid.get(i);
            unspent.add(new Coin(built.output(i), size(), coin.address, coin.lovelace, coin.assets));
        }
        return built;
    }

    private ForgedTx failure(List<Coin> unspent) {
        Address refunded = anyOf(HOARDERS);
        ForgedTx tx = new TxBuilder()
                .spend(anyOf(unspent).ref)
                .collateral(take(unspent))
                .pay(anyOf(HOARDERS), 7)
                .collateralReturn(refunded, 1)
                .failed()
                .build();
        unspent.add(new Coin(tx.output(1), size(), refunded, 1, Map.of()));
        return tx;
    }

    private Map<AssetId, BigInteger> assetsFor(Address address) {
        if (address.equals(COLLECTOR)) {
            return Map.of(asset(2, "N" + serial++), BigInteger.ONE);
        }
        return switch (random.nextInt(4)) {
            case 0 -> Map.of(asset(1, "huge"), HUGE, asset(1, ""), BigInteger.TEN);
            case 1 ->
                Map.of(asset(3, "T" + random.nextInt(1 + size() / 4)), BigInteger.valueOf(1 + random.nextInt(99)));
            default -> Map.of();
        };
    }

    private OutputRef take(List<Coin> unspent) {
        return unspent.remove(random.nextInt(unspent.size())).ref;
    }

    private <T> T anyOf(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
