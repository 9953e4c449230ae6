package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** One wallet's holdings, history and spent outputs span many leaves, which forks cut and join. */
class ManyLeavesTest {
    private static final int WALLET_KEY = 1;
    private static final int STAKER = 2;
    private static final Address WALLET = TestChain.base(WALLET_KEY, STAKER);
    private static final String ACCOUNT = TestChain.reward(STAKER).toString();
    private static final int BLOCKS = 50;
    private static final int TRANSACTIONS_TO_A_BLOCK = 24;

    private record Coin(OutputRef ref, Address address, long lovelace, Map<AssetId, BigInteger> assets) {}

    /** The chain's facts as of one block. */
    private record State(List<Coin> unspent, List<String> withdrawals) {}

    private final Random random = new Random(1);
    private final TestChain chain = TestChain.withoutLedger();
    private final List<State> states = new ArrayList<>();
    private long forged;

    @Test
    void writtenBlockByBlockThroughForksItIsAFreshImportAndAnswersAsTheModel() {
        try (TestIndex followed = TestIndex.of(chain);
                TestIndex fresh = new TestIndex()) {
            for (int step = 1; states.size() < BLOCKS; step++) {
                if (step % 9 == 0) {
                    int depth = 1 + random.nextInt(5);
                    states.subList(states.size() - depth, states.size()).clear();
                    followed.switchTo(chain.undo(depth), List.of(nextBlock()));
                } else {
                    followed.append(nextBlock());
                }
            }
            fresh.writer().startAtGenesis(chain.genesis, true);
            fresh.append(chain.blocks()).writer().buildIndexes();

            assertThat(List.of("history", "holding", "tx_input", "output_spender", "output_life"))
                    .allSatisfy(table -> assertThat(new StoredTree(followed.url, table).leaves())
                            .as(table)
                            .isGreaterThan(8));
            assertThat(Sessions.<Integer>read(
                            followed.url,
                            sql -> sql.fetchSingle("SELECT count(DISTINCT label) FROM history")
                                    .get(0, Integer.class)))
                    .as("labels, of which the staker has one with a withdrawal and one without")
                    .isGreaterThan(3);
            assertThat(followed.tables()).isEqualTo(fresh.tables());
            followed.assertSound();
            assertAnswersAsTheModel(followed.http(50));
        }
    }

    private void assertAnswersAsTheModel(Http http) {
        List<String> withdrawals = new ArrayList<>(states.get(BLOCKS - 1).withdrawals);
        assertThat(withdrawals).hasSizeGreaterThan(2);
        String rare = "/v1/transactions?limit=2&relation=withdrawal&address=" + ACCOUNT;
        assertThat(http.walk(rare, "/hash")).isEqualTo(withdrawals);
        assertThat(Http.texts(
                        http.get("/api/v0/accounts/" + ACCOUNT + "/withdrawals").ok(), "/tx_hash"))
                .isEqualTo(withdrawals);
        Collections.reverse(withdrawals);
        assertThat(http.walk(rare + "&sort=-chain", "/hash")).isEqualTo(withdrawals);

        // The last lies below the holdings' window.
        for (int depth : List.of(0, 3, 14, 30)) {
            String filters = "limit=100&confirmations=" + depth + "&address=" + ACCOUNT;
            List<Coin> coins = states.get(BLOCKS - 1 - depth).unspent;
            assertThat(http.walk("/v1/utxos?" + filters))
                    .as(filters)
                    .map(utxo ->
                            utxo.get("tx").asText() + "#" + utxo.get("index").asInt() + " "
                                    + utxo.get("lovelace").asText())
                    .containsExactlyElementsOf(coins.stream()
                            .map(coin -> coin.ref + " " + coin.lovelace)
                            .toList());
            Map<String, BigInteger> held = new TreeMap<>();
            coins.forEach(coin -> coin.assets.forEach((asset, quantity) ->
                    held.merge(coin.address + " " + asset.fingerprint(), quantity, BigInteger::add)));
            for (String sort : List.of("", "&sort=-quantity")) {
                assertThat(http.walk("/v1/holdings?" + filters + sort).stream()
                                .collect(Collectors.toMap(
                                        row -> row.get("address").asText() + " "
                                                + row.get("fingerprint").asText(),
                                        row -> new BigInteger(
                                                row.get("quantity").asText()))))
                        .as(filters + sort)
                        .isEqualTo(held);
            }
        }
    }

    /** Every output is the account's, and most are the wallet's. Withdrawals come only in the first and the last few blocks. */
    private ForgedBlock nextBlock() {
        State before = states.isEmpty() ? new State(List.of(), List.of()) : states.get(states.size() - 1);
        State state = new State(new ArrayList<>(before.unspent), new ArrayList<>(before.withdrawals));
        boolean withdraws = states.size() < 2 || states.size() == BLOCKS / 2 || states.size() >= BLOCKS - 2;
        ForgedTx[] transactions = new ForgedTx[TRANSACTIONS_TO_A_BLOCK];
        for (int place = 0; place < transactions.length; place++) {
            transactions[place] = nextTransaction(state, withdraws && place == 0);
        }
        states.add(state);
        return chain.add(transactions);
    }

    private ForgedTx nextTransaction(State state, boolean withdraws) {
        TxBuilder builder = new TxBuilder().ttl(BigInteger.valueOf(forged++));
        for (int inputs = 1 + random.nextInt(state.unspent.size() < 200 ? 1 : 3);
                inputs > 0 && !state.unspent.isEmpty();
                inputs--) {
            builder.spend(state.unspent.remove(random.nextInt(state.unspent.size())).ref);
        }
        List<Coin> paid = List.of(nextCoin(WALLET), nextCoin(TestChain.base(WALLET_KEY + random.nextInt(4), STAKER)));
        paid.forEach(coin -> builder.pay(coin.address, coin.lovelace, coin.assets));
        ForgedTx tx = (withdraws ? builder.withdraw(TestChain.reward(STAKER), 1) : builder).build();
        for (int index = 0; index < paid.size(); index++) {
            Coin coin = paid.get(index);
            state.unspent.add(new Coin(tx.output(index), coin.address, coin.lovelace, coin.assets));
        }
        if (withdraws) {
            state.withdrawals.add(tx.hash().hex());
        }
        return tx;
    }

    private Coin nextCoin(Address address) {
        Map<AssetId, BigInteger> assets = new HashMap<>();
        for (int left = random.nextInt(3); left > 0; left--) {
            assets.put(
                    TestChain.asset(1 + random.nextInt(2), "A" + random.nextInt(30)),
                    BigInteger.valueOf(1 + random.nextInt(9)));
        }
        return new Coin(null, address, 1 + random.nextInt(1_000), assets);
    }
}
