package dev.kedge.api.carp;

import static dev.kedge.api.support.Plutus.constr;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.access.TrustedProxies;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** /projected-nft/range, on forged transactions. */
class ProjectedNftTest extends CarpFixture {
    private static final String PATH = "/projected-nft/range";
    private static final Address CONTRACT = Owner.parse(
                    "addr_test1wqlvnxfxyyw64l3fr9gmw7x5mfmnd29smg4why3stdg35us2lxacg")
            .orElseThrow()
            .spelledAs();
    private static final AssetId SWORD = TestChain.asset(1, "a");
    private static final AssetId GOLD = TestChain.asset(1, "b");
    private static final Plutus.Data OWNER = constr(0, TestChain.key(1).hash());
    private static final Plutus.Data LOCKED = constr(0, OWNER, constr(0));

    @Test
    void carpsClientFollowsAnAssetFromItsLockToItsClaim() throws IOException {
        ForgedTx lock = chain.tx()
                .pay(TestChain.enterprise(5), 1)
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 10), LOCKED))
                .build();
        Plutus.Data unlocking = unlocking(lock.output(1));
        ForgedTx part = spending(lock.output(1), true)
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 7), LOCKED))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 4), unlocking))
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 6), LOCKED))
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 6), LOCKED))
                .build();
        // Carp does not see what was created earlier in the same block.
        index.append(chain.add(lock, part));
        ForgedTx claim = add(spending(part.output(1), false).item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED)));

        try (CarpClient client = new CarpClient(http)) {
            JsonNode all = client.paginate(
                    "projectedNftEventsRange",
                    Map.of("untilBlock", chain.undo(0).hex(), "limit", 1));
            assertThat(Http.texts(all, "/txId")).containsExactly(hashes(lock, part, claim));
            assertThat(lines(all))
                    .containsExactly(
                            "Lock 1 61 1 #null",
                            "Lock 1 62 10 #null",
                            "Lock 0 62 7 #null",
                            "Unlocking 1 61 1 " + lock.output(1),
                            "Unlocking 1 62 4 " + lock.output(1),
                            "Lock 2 62 6 " + lock.output(1),
                            "Lock 3 62 6 #null",
                            "Claim null 61 1 " + part.output(1),
                            "Claim null 62 4 " + part.output(1),
                            "Lock 0 61 1 #null");
            assertThat(all.at("/1/payload/1"))
                    .hasToString("""
                            {"actionSlot":0,"ownerAddress":"%s","actionOutputIndex":1,"previousTxHash":"%s","previousTxOutputIndex":1,\
                            "policyId":"%s","assetName":"61","amount":"1","status":"Unlocking","plutusDatum":"%s","forHowLong":"1700000000000"}\
                            """.formatted(hash(1), lock.hash(), SWORD.policy(), unlocking.hex()));
            assertThat(all.at("/2/payload/0/plutusDatum").textValue()).isEmpty();
        }
        assertThat(Http.texts(untilTip(PATH, "slotLimits", Map.of("from", 0, "to", 10)), "/txId"))
                .containsExactly(hashes(claim));
        try (TestIndex matched =
                TestIndex.matching(chain.genesis, List.of(CONTRACT.payment())).append(chain.blocks())) {
            assertThat(matched.http()
                            .post(PATH, Map.of("untilBlock", chain.undo(0).hex()))
                            .ok())
                    .isEqualTo(untilTip(PATH));
        }
    }

    @Test
    void anotherContractCanBeNamed() {
        Credential other = Credential.script(TestChain.key(7).hash());
        add(chain.tx()
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED))
                .item(1, Plutus.inline(Address.enterprise(other, 0), 1, assets(0, 2), LOCKED)));
        Api.Settings settings = new Api.Settings(
                "127.0.0.1",
                0,
                1,
                2,
                HealthThresholds.DEFAULT,
                null,
                TrustedProxies.NONE,
                NodeSettings.NONE,
                other,
                TokenRegistry.NONE);
        try (Api api = new Api(index.url, settings)) {
            assertThat(lines(new Http(api.port())
                            .post(PATH, Map.of("untilBlock", chain.undo(0).hex()))
                            .ok()))
                    .containsExactly("Lock 1 62 2 #null");
            assertThat(lines(new Http(api.port())
                            .post(PATH, Map.of("untilBlock", chain.undo(0).hex(), "address", hash(1)))
                            .ok()))
                    .containsExactly("Lock 1 62 2 #null");
        }
    }

    @Test
    void whatTheContractWouldNotReadGivesNoEvent() {
        add(chain.tx()
                .item(1, Plutus.hashed(CONTRACT, 1, assets(1, 0), LOCKED))
                .witness(4, LOCKED.cbor())
                .pay(CONTRACT, 1, assets(1, 0))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), constr(0, OWNER, constr(2))))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), constr(0, constr(0, new byte[3]), constr(0))))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), constr(0, constr(1), constr(0))))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), constr(0, constr(2, 5), constr(0))))
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), unlocking(chain.fund(), -1)))
                .item(1, Plutus.inline(CONTRACT, 1, Map.of(), LOCKED))
                .item(1, Plutus.inline(TestChain.enterprise(1), 1, assets(1, 0), LOCKED)));
        add(chain.tx()
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED))
                .collateral(chain.fund())
                .failed());
        assertThat(untilTip(PATH)).isEmpty();
    }

    @Test
    void onlyAPartialWithdrawalHasARemainderAndItNeedNotHaveOne() {
        ForgedTx lock = add(chain.tx()
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 5), LOCKED))
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 5), LOCKED)));
        add(spending(lock.output(0), false).item(1, Plutus.inline(CONTRACT, 1, assets(0, 5), LOCKED)));
        add(spending(lock.output(1), true)
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 2), unlocking(lock.output(1)))));
        assertThat(lines(untilTip(PATH))).endsWith("Lock 0 62 5 #null", "Unlocking 0 62 2 " + lock.output(1));
    }

    @Test
    void theOwnerAndTheRulesChooseAmongATransactionsEvents() {
        add(chain.tx()
                .item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED))
                .item(1, Plutus.inline(CONTRACT, 1, assets(0, 2), constr(0, constr(2, new byte[1]), constr(0))))
                .item(
                        1,
                        Plutus.inline(
                                CONTRACT,
                                1,
                                assets(0, 3),
                                constr(0, constr(1, SWORD.policy(), SWORD.name()), constr(0)))));
        assertThat(lines(untilTip(PATH, "address", hash(1)))).containsExactly("Lock 0 61 1 #null");
        assertThat(lines(untilTip(PATH, "address", ""))).containsExactly("Lock 1 62 2 #null", "Lock 2 62 3 #null");
        assertThat(untilTip(PATH, "address", "' OR ''='")).isEmpty();
        assertThat(lines(index.http(1, "anonymous: {hide: {assets: [" + GOLD.fingerprint() + "]}}")
                        .post(PATH, Map.of("untilBlock", chain.undo(0).hex()))
                        .ok()))
                .containsExactly("Lock 0 61 1 #null");
        assertThat(lines(index.http(1, "anonymous: {hide: {credentials: [" + hash(1) + "]}}")
                        .post(PATH, Map.of("untilBlock", chain.undo(0).hex()))
                        .ok()))
                .containsExactly("Lock 1 62 2 #null", "Lock 2 62 3 #null");
    }

    @Test
    void aPageEndsWhereItsEventsRepeatTooMuchOfTheirDatums() {
        Plutus.Data padded = constr(0, OWNER, constr(0), Collections.nCopies(150, new byte[64]));
        ForgedTx first = add(chain.tx().item(1, Plutus.inline(CONTRACT, 1, manyAssets(500), padded)));
        ForgedTx second = add(chain.tx().item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED)));

        JsonNode page = untilTip(PATH);
        assertThat(Http.texts(page, "/txId")).containsExactly(hashes(first));
        assertThat(page.at("/0/payload")).hasSize(500);
        assertThat(Http.texts(
                        untilTip(PATH, "after", Map.of("block", page.at("/0/block"), "tx", page.at("/0/txId"))),
                        "/txId"))
                .containsExactly(hashes(second));
    }

    @Test
    void aStrangersInputsAreNotRead() {
        add(spendingTooMuchToShow().item(1, Plutus.inline(CONTRACT, 1, assets(1, 0), LOCKED)));
        assertThat(lines(untilTip(PATH))).containsExactly("Lock 0 61 1 #null");
    }

    @Test
    void aMatchedIndexWithoutTheContractRefuses() {
        try (TestIndex matched = TestIndex.matching(chain.genesis, List.of(SWORD))) {
            assertThat(matched.http()
                            .post(PATH, Map.of("untilBlock", chain.undo(0).hex()))
                            .status())
                    .isEqualTo(422);
        }
    }

    @Test
    void anOwnersClaimsAreFoundHoweverTheyWereWritten() {
        ForgedTx unlocked = unlockingSome();
        ForgedTx inItsBlock = spending(unlocked.output(0), false).build();
        index.append(chain.add(unlocked, inItsBlock));
        ForgedTx later = add(spending(unlocked.output(1), false));
        add(spending(unlocked.output(2), false));
        index.rollBackTo(chain.undo(1));
        assertThat(Http.texts(untilTip(PATH, "address", hash(1)), "/txId"))
                .containsExactly(hashes(unlocked, inItsBlock, later));

        ForgedTx again = add(spending(unlocked.output(2), true));
        ForgedTx afterIt = add(spending(unlocked.output(3), false));
        JsonNode owned = untilTip(PATH, "address", hash(1).toUpperCase(Locale.ROOT));
        assertThat(Http.texts(owned, "/txId")).containsExactly(hashes(unlocked, inItsBlock, later, again, afterIt));
        assertThat(owned).isEqualTo(untilTip(PATH));
        assertThat(Http.texts(untilTip(PATH, "address", hash(1), "limit", 2), "/txId"))
                .containsExactly(hashes(unlocked, inItsBlock));
        try (TestIndex matched =
                TestIndex.matching(chain.genesis, List.of(CONTRACT.payment())).append(chain.blocks())) {
            assertThat(matched.http()
                            .post(PATH, Map.of("untilBlock", chain.undo(0).hex(), "address", hash(1)))
                            .ok())
                    .isEqualTo(owned);
            assertThat(matched.tables().get("projected_nft"))
                    .isNotNull()
                    .isEqualTo(index.tables().get("projected_nft"));
        }
    }

    private ForgedTx unlockingSome() {
        TxBuilder tx = chain.tx();
        IntStream.rangeClosed(1, 4)
                .forEach(gold -> tx.item(1, Plutus.inline(CONTRACT, 1, assets(0, gold), unlocking(chain.fund()))));
        return tx.build();
    }

    private TxBuilder spending(OutputRef locked, boolean partial) {
        List<OutputRef> inputs = List.of(chain.fund(), locked, chain.fund());
        TxBuilder tx = new TxBuilder()
                .witness(
                        5,
                        Plutus.spendRedeemer(
                                Plutus.inLedgerOrder(inputs).indexOf(locked),
                                constr(1, constr(0, constr(partial ? 1 : 0), constr(1), constr(1)))));
        inputs.forEach(tx::spend);
        return tx;
    }

    private static Plutus.Data unlocking(OutputRef from) {
        return unlocking(from, 1_700_000_000_000L);
    }

    private static Plutus.Data unlocking(OutputRef from, long deadline) {
        return constr(0, OWNER, constr(1, constr(0, constr(0, from.tx()), from.index()), deadline));
    }

    private static Map<AssetId, BigInteger> assets(long swords, long gold) {
        Map<AssetId, BigInteger> assets =
                new HashMap<>(Map.of(SWORD, BigInteger.valueOf(swords), GOLD, BigInteger.valueOf(gold)));
        assets.values().removeIf(BigInteger.ZERO::equals);
        return assets;
    }

    private static Map<AssetId, BigInteger> manyAssets(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> TestChain.asset(1, "n" + number))
                .collect(Collectors.toMap(asset -> asset, asset -> BigInteger.ONE));
    }

    private static List<String> lines(JsonNode transactions) {
        return transactions
                .valueStream()
                .flatMap(tx -> tx.get("payload").valueStream())
                .map(event -> Stream.of("status", "actionOutputIndex", "assetName", "amount", "previousTxHash")
                                .map(field -> event.get(field).asText())
                                .collect(Collectors.joining(" "))
                        + "#" + event.get("previousTxOutputIndex"))
                .toList();
    }
}
