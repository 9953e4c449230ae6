package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.FUND;
import static dev.kedge.indexer.support.TestChain.address;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.decoded.BadBlockException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Chain data that has broken other indexers, from the block's bytes to the API's answer. */
class ChainDataTest extends OnTestChain {
    private static final BigInteger MAX = new BigInteger("18446744073709551615");

    @Test
    void hashesComeFromTheBytesAsWritten() {
        String input = "9f5820" + chain.fund().tx() + "1a00000000ff";
        ForgedTx odd = new TxBuilder()
                .field(0, hex("d901029f" + input + "ff"))
                .field(1, hex("9801bf00581d" + enterprise(1).hex() + "011b0000000000000005ff"))
                .build();
        add(odd);
        assertThat(history(enterprise(1))).containsExactly(Hash.of(odd.body()).hex());
        assertThat(history(enterprise(1_000))).hasSize(2);
    }

    @Test
    void aBlockHoldsMoreThan255Transactions() {
        List<ForgedTx> line =
                new ArrayList<>(List.of(chain.tx().pay(enterprise(1), 1).build()));
        while (line.size() < 300) {
            TxBuilder next =
                    new TxBuilder().spend(line.get(line.size() - 1).output(0)).pay(enterprise(1), 1);
            line.add(next.metadata(BigInteger.ONE, hex("00")).build());
        }
        add(line.toArray(ForgedTx[]::new));
        assertThat(history(enterprise(1)))
                .isEqualTo(line.stream().map(tx -> tx.hash().hex()).toList());
        assertThat(http.walk("/v1/transactions?address=" + enterprise(1), "/index"))
                .endsWith("299");
    }

    @Test
    void nestingOf16000IsIndexedAndServed() {
        String keyHash = HexFormat.of().formatHex(key(7).hash());
        byte[] script = hex("820181".repeat(16_000) + "8200581c" + keyHash);
        byte[] datum = hex("d8799f".repeat(16_000) + "00" + "ff".repeat(16_000));
        ForgedTx deep = chain.tx()
                .witness(1, script)
                .witness(4, datum)
                .metadata(BigInteger.valueOf(721), hex("81".repeat(16_000) + "00"))
                .item(1, Plutus.inline(enterprise(1), 5, Map.of(), new Plutus.Data(datum)))
                .build();
        add(deep);
        assertThat(relations(key(7))).containsExactly("witness");
        assertThat(relations(Credential.script(Blake2b.of(28).add(0).add(script).finish())))
                .containsExactly("witness");
        JsonNode served = http.get("/v1/transactions/" + deep.hash()).ok();
        assertThat(hex(served.at("/outputs/0/datum").asText())).isEqualTo(datum);
        assertThat(served.at("/outputs/0/datumHash").asText())
                .isEqualTo(Hash.of(datum).hex());
        assertThat(served.at("/metadata/721/cbor").asText()).hasSize(32_002);
        assertThat(served.at("/metadata/721/json").isNull()).isTrue();
    }

    @Test
    void aFailedTransactionOnlyTakesItsCollateral() {
        ForgedTx funded = chain.tx().pay(base(1, 11), 100).pay(base(2, 12), 50).build();
        add(funded);
        Map<AssetId, BigInteger> token = Map.of(asset(1, "a"), BigInteger.ONE);
        ForgedTx failed = new TxBuilder()
                .failed()
                .spend(funded.output(0))
                .collateral(funded.output(1))
                .fee(3)
                .pay(base(3, 13), 90, token)
                .pay(base(3, 13), 7)
                .mint(token)
                .collateralReturn(base(4, 14), 30)
                .withdraw(reward(15), 0)
                .build();
        add(failed);

        assertThat(List.of(1, 11, 2, 12, 3, 13, 4, 14).stream()
                        .map(number -> relations(key(number)).stream()
                                .reduce((a, b) -> b)
                                .orElseThrow()))
                .containsExactly("unused", "unused", "input", "input", "unused", "unused", "output", "output");
        JsonNode item = http.walk("/v1/transactions?address=" + key(4)).get(0);
        assertThat(List.of(item.get("valid").asText(), item.get("fee").asText()))
                .containsExactly("false", "20");
        assertThat(http.walk("/v1/assets")).isEmpty();
        assertThat(http.walk("/v1/addresses?fromSlot=10", "/address"))
                .containsExactlyInAnyOrder(
                        base(3, 13).toString(),
                        base(4, 14).toString(),
                        reward(15).toString());

        ForgedBlock spendsDeclared =
                chain.add(new TxBuilder().spend(failed.output(0)).build());
        assertThatThrownBy(() -> index.append(spendsDeclared)).isInstanceOf(BadBlockException.class);
        chain.undo(1);
        add(new TxBuilder().spend(failed.output(2)).spend(funded.output(0)).build());
    }

    @Test
    void anOutputNamedTwiceCountsOnceAndEveryTransactionIsCredited() {
        ForgedTx funded = chain.tx()
                .pay(enterprise(1), 10)
                .pay(enterprise(2), 10)
                .pay(enterprise(3), 10)
                .build();
        add(funded);
        add(
                chain.tx()
                        .reference(funded.output(1))
                        .reference(funded.output(1))
                        .collateral(funded.output(2))
                        .build(),
                chain.tx()
                        .reference(funded.output(1))
                        .collateral(funded.output(2))
                        .build(),
                new TxBuilder()
                        .spend(funded.output(0))
                        .spend(funded.output(0))
                        .collateral(funded.output(0))
                        .build(),
                new TxBuilder().spend(funded.output(1)).build());
        assertThat(relations(enterprise(1))).containsExactly("output", "input,unused");
        assertThat(relations(enterprise(2))).containsExactly("output", "reference", "reference", "input");
        assertThat(relations(enterprise(3))).containsExactly("output", "unused", "unused");
    }

    @Test
    void anOutputCreatedAndSpentInOneBlockOrBatchIsInBothHistoriesAndIsNotUnspent() {
        ForgedTx first = chain.tx().pay(enterprise(1), FUND).build();
        ForgedTx second =
                new TxBuilder().spend(first.output(0)).pay(enterprise(2), FUND).build();
        ForgedTx third =
                new TxBuilder().spend(second.output(0)).pay(enterprise(3), FUND).build();
        index.append(List.of(chain.add(first, second), chain.add(third)));
        assertThat(relations(enterprise(1))).containsExactly("output", "input");
        assertThat(relations(enterprise(2))).containsExactly("output", "input");
        assertThat(http.walk("/v1/utxos?fromSlot=0", "/tx"))
                .containsExactly(third.hash().hex());
        assertThat(http.walk(
                        "/v1/utxos?fromSlot=0&until="
                                + chain.blocks().get(0).header().hash(),
                        "/tx"))
                .containsExactly(second.hash().hex());
    }

    @Test
    void ofDuplicateKeysTheLastWinsAndZeroIsNoAsset() {
        String p1 = "581c" + policy(1);
        // Policy 1 twice, so "x" is gone; "a" twice; "z" zero; "y" zero at last; policy 2 empty.
        String assets = "a3" + p1 + "a1417801" + p1 + "a5416105416107417a00417901417900" + "581c" + policy(2) + "a0";
        add(chain.tx()
                .item(1, hex("82581d" + enterprise(1).hex() + "8205" + assets))
                .field(9, hex(assets))
                .witness(5, hex("84000000820000"))
                .witness(5, hex("84000000820000"))
                .auxiliaryData(hex("a2010101a201010102"))
                .build());
        assertThat(http.walk("/v1/assets", "/text")).containsExactly("a");
        assertThat(http.walk("/v1/mints", "/quantity")).containsExactly("7");
        assertThat(http.get("/v1/balance?address=" + enterprise(1)).ok().get("assets"))
                .hasToString("{\"" + asset(1, "a") + "\":\"7\"}");
        assertThat(http.walk("/v1/transactions?policy=" + policy(2))).isEmpty();
        assertThat(http.walk("/v1/transactions?metadataLabel=1&include=metadata")
                        .get(0)
                        .at("/metadata/1/json"))
                .hasToString("{\"1 (number)\":1,\"1\":2}");
    }

    @Test
    void quantitiesPast64BitsAreExact() {
        AssetId token = asset(1, "big");
        BigInteger third = new BigInteger("9223372036410291323");
        for (int i = 0; i < 3; i++) {
            add(chain.tx()
                    .pay(enterprise(1), 1, Map.of(token, third))
                    .mint(Map.of(token, third))
                    .ttl(MAX)
                    .metadata(MAX, hex("00"))
                    .build());
        }
        add(chain.tx().pay(enterprise(2), 1, Map.of(asset(2, ""), MAX)).build());
        assertThat(http.get("/v1/balance?address=" + enterprise(1))
                        .ok()
                        .at("/assets/" + token)
                        .asText())
                .isEqualTo("27670116109230873969");
        assertThat(http.get("/v1/assets/" + token).ok().get("supply").asText()).isEqualTo("27670116109230873969");
        assertThat(http.walk("/v1/utxos?address=" + enterprise(2), "/assets/" + policy(2)))
                .containsExactly(MAX.toString());
        assertThat(http.walk("/v1/transactions?sort=-ttl&limit=1&metadataLabel=" + MAX, "/ttl"))
                .containsExactly(MAX.toString(), MAX.toString(), MAX.toString());
    }

    @Test
    void anyAssetNameRoundTripsAndCanEndAPage() {
        List<String> names = List.of("", "00", "610062", "c3a9", "dada");
        Map<AssetId, BigInteger> tokens = names.stream()
                .collect(Collectors.toMap(name -> AssetId.of(policy(1), hex(name)), name -> BigInteger.ONE));
        add(chain.tx()
                .pay(enterprise(1), 1, tokens)
                .mint(tokens)
                .metadata(BigInteger.valueOf(721), hex("a3610000" + "0102" + "581c" + policy(1) + "a26100616262dada80"))
                .build());
        for (String sort : List.of("firstSeen", "name")) {
            assertThat(http.walk("/v1/assets?limit=1&sort=" + sort, "/name")).isEqualTo(names);
        }
        assertThat(http.walk("/v1/assets?limit=1", "/text")).containsExactly("", "null", "null", "é", "null");
        assertThat(http.walk("/v1/assets?limit=1&sort=-text", "/name"))
                .containsExactly("00", "610062", "dada", "c3a9", "");
        for (String name : names) {
            assertThat(http.walk("/v1/mints?asset=" + policy(1) + "." + name, "/name"))
                    .containsExactly(name);
        }
        assertThat(http.get("/v1/assets/" + policy(1) + "00")
                        .ok()
                        .at("/metadata/json")
                        .asText())
                .isEqualTo("b");
        assertThat(http.get("/v1/assets/" + policy(1) + "c3a9")
                        .ok()
                        .get("metadata")
                        .isNull())
                .isTrue();
    }

    @Test
    void hugeByronAddressesThatShareTheirStartStayWholeAndApart() {
        byte[] attribute = new byte[11_000];
        new Random(1).nextBytes(attribute);
        List<Address> twins = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            attribute[10_999] = (byte) i;
            twins.add(ByronAddress.wrap(new CborWriter()
                    .array(3)
                    .bytes(new byte[28])
                    .map(1)
                    .number(99)
                    .bytes(attribute)
                    .number(0)
                    .toBytes()));
        }
        ForgedTx one = chain.tx().pay(twins.get(0), 1).build();
        ForgedTx two = chain.tx().pay(twins.get(1), 1).build();
        add(one);
        add(two);
        List<String> listed = http.walk("/v1/addresses?fromSlot=0", "/address");
        assertThat(listed.stream()
                        .map(text -> ByronAddress.fromBase58(text)
                                .orElseThrow()
                                .address()
                                .hex()))
                .containsExactly(twins.get(0).hex(), twins.get(1).hex());
        assertThat(history(listed.get(0))).containsExactly(one.hash().hex());
        assertThat(history(twins.get(1).hex())).containsExactly(two.hash().hex());
    }

    @Test
    void trailingBytesAreKeptAndBothCredentialsIndexed() {
        Address odd = address(
                "015bad085057ac10ecc7060f7ac41edd6f63068d8963ef7d86ca58669e5ecf2d283418a60be5a848a2380eb721000da1e0bbf39733134beca4cb57afb0b35fc89c63061c9914e055001a518c7516");
        add(chain.tx().pay(odd, 1).build());
        for (String credential : List.of(
                "5bad085057ac10ecc7060f7ac41edd6f63068d8963ef7d86ca58669e",
                "5ecf2d283418a60be5a848a2380eb721000da1e0bbf39733134beca4")) {
            assertThat(http.walk("/v1/addresses?credential=" + credential, "/address"))
                    .singleElement()
                    .satisfies(
                            text -> assertThat(Owner.parse(text).orElseThrow().exactAddress())
                                    .isEqualTo(odd));
            assertThat(history(credential)).hasSize(1);
        }
    }

    @Test
    void aPointerOutOfRangeIsIndexedByItsPaymentCredential() {
        add(chain.tx()
                .pay(address("412813b99a80cfb4024374bd0f502959485aa56e0648564ff805f2e51bbcd9819561bddc6614"), 1)
                .build());
        assertThat(http.walk(
                        "/v1/addresses?credential=2813b99a80cfb4024374bd0f502959485aa56e0648564ff805f2e51b",
                        "/stakeCredential"))
                .containsExactly("null");
    }

    @Test
    void anOverLongHashInADelegationDoesNotStopIndexing() {
        add(chain.tx()
                .certificate(new CborWriter()
                        .array(3)
                        .number(2)
                        .raw(key(1).cbor())
                        .bytes(Arrays.copyOf(key(2).hash(), 56))
                        .toBytes())
                .build());
        add();
        assertThat(relations(key(1))).containsExactly("certificate");
        assertThat(relations(key(2))).containsExactly("certificate");
    }

    @Test
    void protocolVersion11IsStillConway() {
        index.append(BlockForge.forge(null, 0, List.of(), 0, 11));
        assertThat(http.walk("/v1/blocks", "/era")).containsExactly("conway");
    }

    private void add(ForgedTx... transactions) {
        index.append(chain.add(transactions));
    }

    private List<String> history(Object key) {
        return http.walk("/v1/transactions?address=" + key, "/hash");
    }

    /** The relations of each transaction in the key's history. */
    private List<String> relations(Object key) {
        return http.walk("/v1/transactions?address=" + key).stream()
                .map(item -> String.join(",", Http.texts(item.get("relations"), "")))
                .toList();
    }
}
