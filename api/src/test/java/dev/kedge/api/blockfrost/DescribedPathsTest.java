package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.BlockfrostContract;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.api.support.TestOgmios;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.support.GovernanceTxs;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.simulator.forge.ForgedTx;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Asks for every path of Blockfrost's OpenAPI file, on a chain that has something for each. {@link Http} checks each answer's schema. */
class DescribedPathsTest {
    private static final String BASE = "/api/v0";
    private static final int STAKER = PoolStory.ABSENT_OWNER;
    private static final Credential DREP = key(31);
    private static final int HOT_KEY = 51;
    private static final String PLUTUS = "4101";
    private static final String NATIVE = "820180";

    private final LedgerChain chain = new PoolStory().chain;

    /** By the name of a path's parameter. A name that starts with a path's last segment is for those paths alone. */
    private final Map<String, Object> arguments = new HashMap<>();

    @Test
    void allButTwelveAreServedWithDataThatFitsTheirSchemas() throws IOException {
        JsonNode paths = BlockfrostContract.document().get("paths");
        addOneOfEverything();
        List<String> served = new ArrayList<>();
        List<String> refused = new ArrayList<>();
        try (TestIndex index = chain.writeTo(new TestIndex());
                TestLedger node = new TestLedger();
                TestOgmios ogmios = new TestOgmios()) {
            node.add(chain.tip(), NumberedParameters.conway(), Map.of());
            ForgedTx pending = chain.tx(5, payment -> payment.pay((Address) arguments.get("address"), 5));
            String tx = HexFormat.of().formatHex(pending.whole());
            index.http(node.settings(Duration.ofMinutes(1)), null)
                    .post(BASE + "/tx/submit", tx)
                    .ok();
            paths.forEachEntry((path, methods) -> {
                String url = BASE + (path.equals("/mempool/{hash}") ? "/mempool/" + pending.hash() : filledIn(path));
                Http.Answer answer;
                if (methods.has("get")) {
                    answer = index.http().get(url);
                } else if (path.equals("/tx/submit")) {
                    answer = index.http(node.settings(Duration.ofMinutes(1)), null)
                            .post(url, tx);
                } else {
                    answer = index.http(ogmios.settings(), null)
                            .post(url, path.endsWith("/utxos") ? Map.of("cbor", tx) : tx);
                }
                if (answer.status() == 501) {
                    refused.add(path);
                } else {
                    assertThat(hasData(answer.ok()))
                            .as("whether %s has data", url)
                            .isTrue();
                    served.add(path);
                }
            });
        }
        assertThat(served).hasSize(117);
        assertThat(refused.stream()
                        .collect(Collectors.groupingBy(path -> path.split("/", -1)[1], Collectors.counting())))
                .isEqualTo(Map.of("nutlink", 4L, "ipfs", 6L, "metrics", 2L));
    }

    private static boolean hasData(JsonNode json) {
        return json.isContainerNode() ? json.valueStream().anyMatch(DescribedPathsTest::hasData) : !json.isNull();
    }

    /** The parameters of the paths that are not served can have any value. */
    private String filledIn(String path) {
        String last = path.substring(path.lastIndexOf('/') + 1);
        return Pattern.compile("\\{(\\w+)}")
                .matcher(path)
                .replaceAll(name -> String.valueOf(
                        arguments.getOrDefault(last + " " + name.group(1), arguments.getOrDefault(name.group(1), 1))));
    }

    private void addOneOfEverything() {
        Credential plutus = scriptHash("03" + PLUTUS.substring(2));
        AssetId asset = new AssetId(hex(plutus.hashHex() + "01"));
        Plutus.Data datum = Plutus.constr(0, 7);
        ForgedTx rich = richTransaction(asset, datum);
        Header block = chain.add(2, rich).header();
        Address address = TestChain.base(STAKER, STAKER);
        arguments.putAll(Map.ofEntries(
                entry("hash", rich.hash()),
                entry("hash_or_number", block.hash()),
                entry("slot_number", chain.blocks().get(1).header().slot()),
                entry("epoch_number", 0),
                entry("number", PoolStory.LAST_EPOCH - 1),
                entry("pool_id", PoolStory.id(2)),
                entry("address", address),
                entry("stake_address", TestChain.reward(STAKER)),
                entry("asset", asset.hex()),
                entry("policy_id", plutus.hashHex()),
                entry("script_hash", plutus.hashHex()),
                entry("json script_hash", scriptHash("00" + NATIVE).hashHex()),
                entry("datum_hash", datum.hash()),
                entry("label", 10),
                entry("xpub", DerivedAddressTest.XPUB)));

        govern();
    }

    /** It has a certificate of each kind that a route lists. Pool 2 registers again, with a file for its metadata. */
    private ForgedTx richTransaction(AssetId asset, Plutus.Data datum) {
        String terms = chain.state()
                .registeredPool(LedgerChain.pool(2))
                .latest()
                .certificate()
                .cbor()
                .hex();
        Address address = TestChain.base(STAKER, STAKER);
        Map<AssetId, BigInteger> token = Map.of(asset, BigInteger.ONE);
        long rewards = chain.balance(STAKER);
        return chain.tx(
                10 * LedgerChain.ADA + LedgerChain.STAKE_DEPOSIT - rewards,
                tx -> tx.item(1, Plutus.inline(address, 5 * LedgerChain.ADA, token, datum))
                        .item(1, hex("a3005839" + address.hex() + "011a004c4b4003d818448203" + PLUTUS))
                        .mint(token)
                        .witness(1, hex(NATIVE))
                        .witness(5, hex("84010000820102"))
                        .item(14, hex("581c" + key(STAKER).hashHex()))
                        .withdraw(TestChain.reward(STAKER), rewards)
                        .certificate(hex("8200" + key(99)))
                        .certificate(hex(
                                "8302" + key(99) + "581c" + LedgerChain.pool(2).hashHex()))
                        .certificate(hex(terms.replaceFirst("f6$", "8261615820" + "00".repeat(32))))
                        .certificate(hex("8304581c" + LedgerChain.pool(1).hashHex() + "09"))
                        .certificate(hex("82068200a1" + key(STAKER) + "05"))
                        .metadata(BigInteger.TEN, hex("6161")));
    }

    private void govern() {
        GovernanceTxs txs = new GovernanceTxs(chain);
        Credential cold = chain.state().government().committee().terms().firstKey();
        ForgedTx proposals = txs.propose(STAKER, "8400f6a108190258f6", GovernanceTxs.granting(key(STAKER)));
        ActionId change = new ActionId(proposals.hash(), 0);
        chain.add(
                2,
                proposals,
                txs.registerDrep(DREP, "drep"),
                txs.delegate(STAKER, DrepChoice.of(DREP)),
                txs.authorize(cold, key(HOT_KEY)),
                txs.vote(
                        new GovernanceTxs.Cast(GovernanceTxs.member(HOT_KEY), change, Ballot.Choice.YES),
                        new GovernanceTxs.Cast(Electorate.asDrep(DREP), change, Ballot.Choice.NO),
                        new GovernanceTxs.Cast(GovernanceTxs.pool(2), change, Ballot.Choice.ABSTAIN)));
        arguments.putAll(Map.of(
                "drep_id", CredentialSpelling.spell(DREP, CredentialSpelling.Role.DREP),
                "cc_id", CredentialSpelling.spell(cold, CredentialSpelling.Role.COMMITTEE_COLD),
                "tx_hash", proposals.hash(),
                "cert_index", 0,
                "withdrawals cert_index", 1,
                "gov_action_id", change.bech32(),
                "withdrawals gov_action_id", new ActionId(proposals.hash(), 1).bech32()));
    }

    /** Takes the language's tag and the script's bytes. */
    private static Credential scriptHash(String tagged) {
        return Credential.script(
                Blake2b.of(Credential.HASH_SIZE).add(hex(tagged)).finish());
    }
}
