package dev.kedge.api.v1;

import static dev.kedge.api.v1.HoardersChain.HOARDERS;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.key;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.v1.HoardersChain.Coin;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.verify.Verifier;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** As of every block, a balance and a list of holdings are the plain sum of the outputs that were unspent, whatever marks they start from. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OldBalancesTest {
    private static final int BLOCKS = 130;

    private record Key(String spelling, Predicate<Address> owns) {}

    private static final List<Key> KEYS = Stream.of(
                    Stream.concat(HOARDERS.stream(), Stream.of(base(10, 2))).map(OldBalancesTest::whole),
                    Stream.of(1, 2, 5, 11).map(number -> paying(key(number))),
                    Stream.of(1, 2, 3).map(number -> staking(key(number))))
            .flatMap(keys -> keys)
            .toList();

    private final long seed = Long.getLong("kedge.balances.seed", 1);
    private final HoardersChain model = new HoardersChain(new Random(seed));
    private final TestIndex index = new TestIndex();

    /** A first sync, and then batches of any size, with forks of any depth and restarts between them. */
    @BeforeAll
    void load() {
        Random random = new Random(seed);
        index.writer().startAtGenesis(model.chain.genesis, true);
        model.grow(40);
        index.append(model.chain.blocks()).writer().buildIndexes();
        for (int step = 1; model.size() < BLOCKS; step++) {
            int undone = step == 12 ? 25 : random.nextInt(3) == 0 ? 1 + random.nextInt(4) : 0;
            Hash fork = model.undo(undone);
            int kept = model.size();
            model.grow(1 + random.nextInt(random.nextBoolean() ? 2 : 14));
            List<ForgedBlock> added = model.chain.blocks().subList(kept, model.size());
            if (undone == 0) {
                index.append(added);
            } else {
                index.switchTo(fork, added);
            }
            if (random.nextInt(6) == 0) {
                index.closeWriter();
            }
        }
    }

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void everyBlockHasTheSumOfItsOutputs() {
        assertThat(numbers(index, "SELECT count(DISTINCT (role, detail)) FROM balance_mark WHERE balance IS NOT NULL"))
                .containsExactly(8L);
        assertThat(numbers(index, "SELECT DISTINCT detail FROM balance_mark WHERE balance IS NULL"))
                .containsExactlyInAnyOrder(1L, 2L);
        for (int round = 0; round < 3; round++) {
            compare(index.http(), KEYS, 0, 1, coin -> true, new Random(seed + round));
        }
        index.assertSound();
    }

    @Test
    void accessRulesLeaveOutWhatTheyHideOrDoNotAllow() {
        String credential = "[\"" + paying(key(1)).spelling + "\"]";
        Predicate<Coin> hasIt = coin -> coin.address().credentials().contains(key(1));
        compare(index.under("{hide: {credentials: " + credential + "}}"), KEYS, 0, 4, hasIt.negate(), new Random(seed));
        compare(index.under("{allow: {credentials: " + credential + "}}"), KEYS, 0, 4, hasIt, new Random(seed));
    }

    @Test
    void oneBatchMakesTheSameMarks() {
        try (TestIndex other = TestIndex.of(model.chain)) {
            assertThat(other.tables()).isEqualTo(index.tables());
        }
    }

    @Test
    void aPartialIndexSumsTheOutputsSinceItsStart() {
        int first = 30;
        Header before = model.chain.blocks().get(first - 1).header();
        try (TestIndex partial = new TestIndex()) {
            partial.writer().startAfter(TestChain.NETWORK, before.hash(), before.slot(), false);
            partial.append(model.chain.blocks().subList(first, model.size()));
            assertThat(numbers(partial, "SELECT slot FROM balance_mark")).isNotEmpty();
            compare(partial.http(), KEYS, first, 3, coin -> coin.block() >= first, new Random(seed));
        }
    }

    @Test
    void aMatchedIndexSumsTheOutputsOfItsKeys() {
        try (TestIndex matched = TestIndex.matching(model.chain.genesis, List.of(key(1)))) {
            matched.append(model.chain.blocks());
            assertThat(numbers(matched, "SELECT slot FROM balance_mark")).isNotEmpty();
            List<Key> covered = List.of(paying(key(1)), staking(key(1)), whole(base(1, 2)), whole(base(2, 1)));
            compare(matched.http(), covered, 0, 3, coin -> true, new Random(seed));
        }
    }

    @Test
    void aBalanceWithTooManyLinesForAMarkIsSummedFromItsOutputs() {
        Map<AssetId, BigInteger> assets =
                IntStream.range(0, 60).boxed().collect(toMap(name -> asset(1, "" + name), name -> BigInteger.ONE));
        TestChain chain = new TestChain();
        TxBuilder spread = chain.tx();
        IntStream.range(0, 900).forEach(payment -> spread.pay(base(payment, 2), 1, assets));
        ForgedTx tx = spread.build();
        Hash crowded = chain.add(tx).header().hash();
        TxBuilder sweep = new TxBuilder().pay(base(1, 1), 1);
        IntStream.range(0, 900).forEach(output -> sweep.spend(tx.output(output)));
        chain.add(sweep.build());
        IntStream.range(0, 25).forEach(block -> chain.add());
        try (TestIndex other = TestIndex.of(chain)) {
            assertThat(numbers(
                            other,
                            "SELECT detail FROM balance_mark WHERE slot = 0 AND balance IS NULL AND spacing = 50000"))
                    .containsExactly(2L);
            String query = "?address=" + Address.reward(key(2), 0) + "&until=" + crowded;
            assertThat(other.http().get("/v1/balance" + query).ok().get("assets"))
                    .hasSize(60)
                    .allMatch(quantity -> quantity.asText().equals("900"));
            assertThat(other.http()
                            .walk("/v1/holdings" + query + "&limit=1000&asset="
                                    + asset(1, "59").hex()))
                    .hasSize(900);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SET balance = set_byte(balance, 4, get_byte(balance, 4) # 1) WHERE detail = 0 AND slot = (SELECT max(slot) FROM sound) | Each marked balance
            SET balance = substring(balance FOR length(balance) - 2) WHERE detail = 2                                             | Each marked balance
            SET slot = slot + 1 WHERE slot = (SELECT max(slot) FROM sound)                                                        | No balance is marked
            """)
    void verifyReportsADamagedMark(String damage, String statement) {
        index.execute("CREATE TABLE sound AS TABLE balance_mark; UPDATE balance_mark " + damage);
        List<Verifier.Check> checks = Verifier.run(index.url, (checked, inAll) -> {});
        index.execute("TRUNCATE balance_mark; INSERT INTO balance_mark TABLE sound; DROP TABLE sound");
        assertThat(checks)
                .filteredOn(check -> check.breaches() > 0)
                .singleElement()
                .matches(check -> check.invariant().startsWith(statement));
    }

    private void compare(Http http, List<Key> keys, int first, int step, Predicate<Coin> shown, Random random) {
        for (int block = first; block < model.size(); block += step) {
            List<Key> asked = new ArrayList<>();
            for (int count = 1 + random.nextInt(4); count > 0; count--) {
                asked.add(keys.get(random.nextInt(keys.size())));
            }
            List<Coin> coins = model.unspentAt(block).stream()
                    .filter(shown)
                    .filter(coin -> asked.stream().anyMatch(key -> key.owns.test(coin.address())))
                    .toList();
            String query = "?until=" + model.chain.blocks().get(block).header().hash()
                    + asked.stream().map(key -> "&address=" + key.spelling).collect(joining());
            boolean withAssets = random.nextInt(4) > 0;

            JsonNode balance =
                    http.get("/v1/balance" + query + "&assets=" + withAssets).ok();
            Map<String, BigInteger> assets = new HashMap<>();
            balance.get("assets")
                    .properties()
                    .forEach(held -> assets.put(
                            held.getKey(), new BigInteger(held.getValue().asText())));
            assertThat(List.of(
                            balance.get("lovelace").asLong(),
                            balance.get("utxos").asInt(),
                            assets))
                    .as("block %d, %s", block, query)
                    .isEqualTo(List.of(
                            coins.stream().mapToLong(Coin::lovelace).sum(),
                            coins.size(),
                            withAssets ? sum(coins, coin -> "") : Map.of()));

            assertThat(http.walk("/v1/holdings" + query + "&limit=1000").stream()
                            .collect(toMap(
                                    item -> item.get("address").asText()
                                            + item.get("policy").asText()
                                            + item.get("name").asText(),
                                    item -> new BigInteger(item.get("quantity").asText()))))
                    .as("block %d, %s", block, query)
                    .isEqualTo(sum(coins, coin -> coin.address().toString()));
        }
    }

    private static Map<String, BigInteger> sum(List<Coin> coins, Function<Coin, String> group) {
        Map<String, BigInteger> sums = new HashMap<>();
        coins.forEach(coin -> coin.assets()
                .forEach((asset, quantity) -> sums.merge(group.apply(coin) + asset.hex(), quantity, BigInteger::add)));
        return sums;
    }

    private static List<Long> numbers(TestIndex index, String query) {
        return Sessions.read(index.url, sql -> sql.fetch(query).getValues(0, Long.class));
    }

    private static Key whole(Address address) {
        return new Key(address.hex(), address::equals);
    }

    private static Key paying(Credential credential) {
        return new Key(Bech32.encode(credential.hash(), "addr_vkh"), address -> credential.equals(address.payment()));
    }

    private static Key staking(Credential credential) {
        return new Key(Address.reward(credential, 0).toString(), address -> credential.equals(address.stake()));
    }
}
