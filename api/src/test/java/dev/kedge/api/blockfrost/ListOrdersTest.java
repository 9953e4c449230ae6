package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.OnSharedTestChain;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each list has the order that blockfrost-backend-ryo's SQL gives it over db-sync's rows. */
class ListOrdersTest extends OnSharedTestChain {
    @ParameterizedTest
    @ValueSource(ints = {7, 130})
    void anAccountsAddressesGoByTheirFirstOutput(int count) {
        List<Address> addresses =
                IntStream.range(0, count).mapToObj(i -> base(i, count)).toList();
        TxBuilder first = chain.tx().collateralReturn(base(999, count), 1);
        addresses.subList(0, 5).forEach(address -> first.pay(address, 1));
        add(first.pay(addresses.get(0), 1));
        TxBuilder second = chain.tx().pay(addresses.get(1), 1);
        addresses.subList(5, count).forEach(address -> second.pay(address, 1));
        add(second);

        assertBothWays(
                "/accounts/" + reward(count) + "/addresses",
                count / 3,
                addresses.stream().map(Address::toString).toList(),
                "/address");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 120})
    void aCollateralReturnThatWasNotUsedIsNoAddressesFirstOutput(int count) {
        List<Address> addresses =
                IntStream.range(0, count).mapToObj(i -> base(i, count)).toList();
        add(chain.tx().pay(addresses.get(0), 1).collateralReturn(addresses.get(count - 1), 1));
        TxBuilder second = chain.tx();
        addresses.forEach(address -> second.pay(address, 1));
        add(second);

        assertBothWays(
                "/accounts/" + reward(count) + "/addresses",
                count / 2,
                addresses.stream().map(Address::toString).toList(),
                "/address");
    }

    @Test
    void anAccountsAssetsAscendByTheirOldestOutputAndDescendByTheirNewest() {
        AssetId a = asset(1, "a");
        AssetId b = asset(1, "b");
        AssetId c = asset(1, "c");
        AssetId d = asset(1, "d");
        ForgedTx minted = add(chain.tx()
                .mint(Map.of(a, BigInteger.TWO, b, ONE, c, BigInteger.TWO, d, ONE))
                .pay(base(1, 21), 1, Map.of(a, ONE))
                .pay(base(1, 21), 1, Map.of(c, ONE))
                .pay(base(2, 21), 1, Map.of(b, ONE, d, ONE))
                .pay(base(2, 21), 1, Map.of(a, ONE, c, ONE)));
        add(new TxBuilder().spend(minted.output(0)).pay(enterprise(1), 1, Map.of(a, ONE)));
        String path = "/accounts/" + reward(21) + "/addresses/assets";

        assertThat(walk(path, "asc", 1, "/unit", "/quantity")).containsExactly(c + " 2", b + " 1", d + " 1", a + " 1");
        assertThat(walk(path, "desc", 3, "/unit", "/quantity")).containsExactly(a + " 1", c + " 2", b + " 1", d + " 1");
    }

    @Test
    void withinATransactionAnAccountsAddressesGoByTheAgeOfTheirOutputs() {
        List<Address> addresses = IntStream.range(0, 6)
                .mapToObj(i -> base(i, 22))
                .sorted(Comparator.comparing(Address::toString).reversed())
                .toList();
        ForgedTx older = add(chain.tx().pay(addresses.get(0), 1).pay(addresses.get(1), 1));
        ForgedTx newer = add(chain.tx().pay(addresses.get(2), 1).pay(addresses.get(3), 1));
        add(new TxBuilder()
                .spend(newer.output(1))
                .spend(older.output(1))
                .spend(newer.output(0))
                .spend(older.output(0))
                .pay(addresses.get(4), 1)
                .pay(addresses.get(0), 1)
                .pay(addresses.get(5), 1));

        assertBothWays(
                "/accounts/" + reward(22) + "/transactions",
                3,
                IntStream.of(0, 1, 2, 3, 0, 1, 2, 3, 4, 5)
                        .mapToObj(i -> addresses.get(i).toString())
                        .toList(),
                "/address");
    }

    @ParameterizedTest
    @CsvSource({"6,20", "6,400", "150,400", "300,5600"})
    void holdersGoByTheirOldestUnspentOutput(int holders, int outputs) {
        AssetId coin = asset(2, holders + " " + outputs);
        Random random = new Random(outputs);
        // The last holder comes after all the outputs of the others.
        List<Address> owners = IntStream.range(0, outputs)
                .mapToObj(i -> enterprise(2_000 + (i == outputs - 1 ? holders : random.nextInt(holders))))
                .toList();
        TxBuilder mint = chain.tx().mint(Map.of(coin, BigInteger.valueOf(outputs)));
        owners.forEach(owner -> mint.pay(owner, 1, Map.of(coin, ONE)));
        ForgedTx minted = add(mint);
        int burnt = outputs / 20;
        TxBuilder burn = new TxBuilder().mint(Map.of(coin, BigInteger.valueOf(-burnt)));
        IntStream.range(0, burnt).mapToObj(minted::output).forEach((OutputRef ref) -> burn.spend(ref));
        add(burn);
        Map<Address, Integer> held = new LinkedHashMap<>();
        owners.subList(burnt, outputs).forEach(owner -> held.merge(owner, 1, Integer::sum));

        assertBothWays(
                "/assets/" + coin + "/addresses",
                holders / 3,
                held.entrySet().stream()
                        .map(holder -> holder.getKey() + " " + holder.getValue())
                        .toList(),
                "/address",
                "/quantity");
    }

    @Test
    void aBlocksAddressesAreAlphabeticalWhateverTheirCaseAndTheOrderAskedFor() {
        Address byron = ByronAddress.redeem(new byte[32], OptionalLong.empty());
        add(chain.tx().pay(byron, 1).pay(base(1, 23), 1));

        List<String> listed = rows(blockfrost("/blocks/latest/addresses"), "/address");
        assertThat(listed).hasSize(3).startsWith(base(1, 23).toString()).endsWith(byron.toString());
        assertThat(rows(blockfrost("/blocks/latest/addresses?order=desc"), "/address"))
                .isEqualTo(listed);
    }

    @Test
    void aTransactionsScriptsAreReferencesThenWitnessesByHashThenAuxiliaryOnes() {
        List<Integer> byHash = IntStream.range(0, 6)
                .boxed()
                .sorted(Comparator.comparing(ListOrdersTest::plutusHash))
                .toList();
        String output = "a300581d" + enterprise(1).hex() + "010d03d818448203410%d";
        add(chain.tx()
                .item(1, hex(output.formatted(byHash.get(5))))
                .field(16, hex(output.formatted(byHash.get(4))))
                .witness(7, hex("410" + byHash.get(3)))
                .witness(7, hex("410" + byHash.get(2)))
                .auxiliaryData(hex("d90103a10482410%d410%d".formatted(byHash.get(1), byHash.get(0)))));

        assertBothWays(
                "/scripts",
                4,
                IntStream.of(5, 4, 2, 3, 1, 0)
                        .mapToObj(place -> plutusHash(byHash.get(place)))
                        .toList(),
                "/script_hash");
    }

    private static String plutusHash(int onlyByte) {
        return new Script(Script.Language.PLUTUS_V3, Span.of(new byte[] {(byte) onlyByte}))
                .hash()
                .hashHex();
    }

    private void assertBothWays(String path, int count, List<String> ascending, String... pointers) {
        assertThat(walk(path, "asc", count, pointers)).isEqualTo(ascending);
        List<String> descending = walk(path, "desc", count, pointers);
        Collections.reverse(descending);
        assertThat(descending).isEqualTo(ascending);
    }

    private List<String> walk(String path, String order, int count, String... pointers) {
        List<String> all = new ArrayList<>();
        for (int page = 1; all.size() == (page - 1) * count; page++) {
            all.addAll(rows(blockfrost(path + "?order=" + order + "&count=" + count + "&page=" + page), pointers));
        }
        return all;
    }
}
