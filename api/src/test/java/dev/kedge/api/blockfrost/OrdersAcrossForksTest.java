package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.scan.Direction;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.holdings.HoldingOrders;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** An asset's holders, and an account's assets and addresses, are what the blocks give, as of any block and whatever was undone. */
class OrdersAcrossForksTest {
    private static final int PAGE = 4;
    private static final int KINDS = 9;
    private static final AssetId COIN = asset(0, "0");

    /** The first is also both parts of one of its addresses. */
    private static final List<Integer> STAKERS = List.of(2, 50);

    private final Random random = new Random(1);
    private final TestChain chain = new TestChain();
    private final TestIndex index = TestIndex.of(chain);
    private final Snapshots snapshots = Snapshots.single(index.url);

    @AfterEach
    void close() {
        try (index) {
            snapshots.close();
        }
    }

    @Test
    void theyAreStoredForEveryBlockOfTheWindow() {
        index.append(grow(8));
        for (int round = 0; round < 12; round++) {
            int undone = random.nextInt(4);
            if (undone > 0 && random.nextBoolean()) {
                index.switchTo(chain.undo(undone), grow(undone + 1));
            } else {
                index.rollBackTo(chain.undo(undone));
                assertListsAsOf(0);
                index.append(grow(3 + undone));
            }
            IntStream.of(0, 1, 2 + random.nextInt(6))
                    .forEach(depth -> assertThat(assertListsAsOf(depth)).isTrue());
        }
        assertThat(assertListsAsOf(chain.blocks().size() - 5))
                .as("stored below the window")
                .isFalse();
        assertSameTablesAsAFreshIndex();
    }

    private void assertSameTablesAsAFreshIndex() {
        try (TestIndex fresh = TestIndex.of(chain)) {
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
        index.assertSound();
    }

    /** Returns whether the holding tables had the orders as of that block. */
    private boolean assertListsAsOf(int depth) {
        List<Output> oldestFirst = List.copyOf(unspentAsOf(depth).values());
        long slot =
                chain.blocks().get(chain.blocks().size() - 1 - depth).header().slot();
        return snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
            BlockRef until = snapshot.blockAt(slot).orElseThrow();
            AssetRow coin = AssetRow.find(snapshot, List.of(COIN.fingerprint())).get(0);
            for (Direction order : Direction.values()) {
                assertThat(walk(snapshot, until, order, call -> new AssetHolders(call, coin).page()))
                        .isEqualTo(inOrder(holders(oldestFirst), order));
                for (int staker : STAKERS) {
                    Owners account = new Owners(Set.of(key(staker)), Owners.Part.STAKE);
                    assertThat(walk(snapshot, until, order, call -> new AccountAssets(call, account).page()))
                            .isEqualTo(assets(inOrder(oldestFirst, order), account));
                    assertThat(walk(snapshot, until, order, call -> new AccountAddresses(call, account).page()))
                            .isEqualTo(inOrder(addresses(depth, account), order));
                }
            }
            return HoldingOrders.holdersOf(snapshot, until, coin).isPresent();
        });
    }

    private static List<Object> walk(
            Snapshot snapshot, BlockRef until, Direction order, Function<Call, Listing.Page> route) {
        List<Object> all = new ArrayList<>();
        NumberedWalk.Progress progress = NumberedWalk.Progress.none(until);
        for (int page = 1; all.size() == (page - 1) * PAGE; page++) {
            Listing.Page read =
                    route.apply(new Call(snapshot, List.of(), new Paging(PAGE, page, order, null, null), progress));
            all.addAll(read.items());
            progress = progress.with(
                    page,
                    new NumberedWalk.Delivered(read.end(), false, read.restsOn().getAsLong(), until.hash()));
        }
        return all;
    }

    private static List<AssetHolders.Holder> holders(List<Output> oldestFirst) {
        Map<Address, BigInteger> sums = new LinkedHashMap<>();
        oldestFirst.stream()
                .filter(output -> output.assets().containsKey(COIN))
                .forEach(output -> sums.merge(output.address(), output.assets().get(COIN), BigInteger::add));
        List<AssetHolders.Holder> holders = new ArrayList<>();
        sums.forEach((address, sum) -> holders.add(new AssetHolders.Holder(address.toString(), sum.toString())));
        return holders;
    }

    private static List<Amount> assets(List<Output> outputs, Owners account) {
        Map<AssetId, BigInteger> sums = new LinkedHashMap<>();
        outputs.stream()
                .filter(output -> account.own(output.address()))
                .forEach(output -> output.assets().forEach((asset, some) -> sums.merge(asset, some, BigInteger::add)));
        List<Amount> amounts = new ArrayList<>();
        sums.forEach((asset, sum) -> amounts.add(new Amount(asset.hex(), sum.toString())));
        return amounts;
    }

    private Set<Map<String, String>> addresses(int depth, Owners account) {
        Set<Map<String, String>> paid = new LinkedHashSet<>();
        transactionsAsOf(depth)
                .flatMap(tx -> tx.produces().stream())
                .filter(output -> account.own(output.address()))
                .forEach(output -> paid.add(Map.of("address", output.address().toString())));
        return paid;
    }

    private static <T> List<T> inOrder(Collection<T> ascending, Direction order) {
        List<T> all = new ArrayList<>(ascending);
        if (order == Direction.DESCENDING) {
            Collections.reverse(all);
        }
        return all;
    }

    private Map<OutputRef, Output> unspentAsOf(int depth) {
        Map<OutputRef, Output> unspent = new LinkedHashMap<>();
        transactionsAsOf(depth).forEach(tx -> {
            tx.consumes().forEach(unspent::remove);
            tx.produces().forEach(output -> unspent.put(new OutputRef(tx.hash(), output.index()), output));
        });
        return unspent;
    }

    private Stream<Transaction> transactionsAsOf(int depth) {
        return chain.blocks().subList(0, chain.blocks().size() - depth).stream()
                .flatMap(block -> TestChain.NETWORK.blockReader().read(Span.of(block.cbor())).transactions().stream());
    }

    /** Each block has a transaction that may fail, and one that spends some outputs. Both name an address that they may not pay. */
    private List<ForgedBlock> grow(int blocks) {
        List<ForgedBlock> added = new ArrayList<>();
        while (added.size() < blocks) {
            TxBuilder spending = new TxBuilder();
            unspentAsOf(0).keySet().stream()
                    .filter(ref -> random.nextInt(7) == 0)
                    .forEach(spending::spend);
            added.add(chain.add(
                    paying(random.nextInt(3) == 0 ? new TxBuilder().failed() : new TxBuilder()), paying(spending)));
        }
        return added;
    }

    private ForgedTx paying(TxBuilder builder) {
        builder.ttl(BigInteger.valueOf(random.nextInt(Integer.MAX_VALUE))).collateralReturn(someAddress(), 1);
        for (int left = 3; left > 0; left--) {
            Map<AssetId, BigInteger> assets = new TreeMap<>();
            random.ints(random.nextInt(8), 0, KINDS)
                    .forEach(kind -> assets.put(asset(kind % 2, "" + kind), BigInteger.ONE));
            builder.pay(someAddress(), 1, assets);
        }
        return builder.build();
    }

    private Address someAddress() {
        return base(1 + random.nextInt(random.nextInt(3) == 0 ? 25 : 3), STAKERS.get(random.nextInt(STAKERS.size())));
    }
}
