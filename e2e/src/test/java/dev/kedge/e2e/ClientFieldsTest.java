package dev.kedge.e2e;

import static dev.kedge.e2e.support.ClientRecords.assertHolds;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.client.BalanceQuery;
import dev.kedge.client.Block;
import dev.kedge.client.Certificate;
import dev.kedge.client.Handle;
import dev.kedge.client.Holding;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Movement;
import dev.kedge.client.Query;
import dev.kedge.client.Row;
import dev.kedge.client.Spender;
import dev.kedge.client.Tip;
import dev.kedge.client.TransactionDetail;
import dev.kedge.client.Utxo;
import dev.kedge.client.Vote;
import dev.kedge.e2e.support.EarningChain;
import dev.kedge.indexer.support.GovernedChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.Cast;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The client's lists, filters and single things hold all that a real server gives. */
class ClientFieldsTest {
    private static final TestIndex INDEX = new TestIndex();
    private static Cast cast;

    private final Http http = INDEX.http();
    private final KedgeClient kedge = KedgeClient.at(http.base());
    private final String key = Bech32.encode(cast.busiestKey().hash(), "addr_vkh");

    @BeforeAll
    static void fill() throws IOException {
        try (TestNode node = new TestNode(10).grow(40)) {
            cast = node.generator.cast();
            INDEX.writer().startAtGenesis(node.genesis(), false);
            INDEX.append(node.blocks);
        }
    }

    @AfterAll
    static void close() {
        INDEX.close();
    }

    @Test
    void everyListAndFilterGivesWhatTheServerDoes() {
        Vote vote = assertLists("votes?", kedge.votes()).get(0);
        assertLists("votes?voter=" + vote.voter(), kedge.votes().voter(vote.voter()));
        assertLists("votes?action=" + vote.actionId(), kedge.votes().action(vote.action()));
        assertThat(assertLists("certificates?", kedge.certificates())).anyMatch(one -> one.pledge() != null);
        Certificate joined = assertLists(
                        "certificates?type=stake_delegation",
                        kedge.certificates().type("stake_delegation"))
                .get(0);
        assertLists(
                "certificates?credential=" + joined.pool(), kedge.certificates().credential(joined.pool()));
        Holding held = assertLists(
                        "holdings?part=any&address=" + key,
                        kedge.holdings().address(key).part("any"))
                .get(0);
        assertLists(
                "holdings?sort=-quantity&policy=" + held.policy(),
                kedge.holdings().policy(held.policy()).sort("-quantity"));
        assertThat(assertLists(
                        "movements?part=payment&address=" + key,
                        kedge.movements().address(key).part("payment")))
                .extracting(Movement::spent)
                .contains(true, false);
        assertThat(kedge.movements().address(cast.busiestStake().toString()).part("payment").stream())
                .isEmpty();
        assertThat(assertLists("assets?include=token", kedge.assets().include("token")))
                .anyMatch(asset -> asset.token() != null);
        Utxo published = kedge.utxos().stream()
                .filter(utxo -> utxo.scriptHash() != null)
                .findFirst()
                .orElseThrow();
        assertLists("utxos?scriptHash=" + published.scriptHash(), kedge.utxos().scriptHash(published.scriptHash()));
        assertLists("utxos?tx=" + published.tx(), kedge.utxos().tx(published.tx()));
        assertLists("transactions?hash=" + vote.tx(), kedge.transactions().hash(vote.tx()));
        assertThat(assertLists(
                                "transactions?include=change&address=" + key,
                                kedge.transactions().address(key).include("change"))
                        .stream()
                        .map(tx -> tx.change().lovelace())
                        .reduce(BigInteger.ZERO, BigInteger::add))
                .isEqualTo(kedge.balance(key).lovelace());
    }

    @Test
    void theLedgersListsAndSingleThingsAreWhole() {
        String pool = EarningChain.POOL;
        String member = EarningChain.MEMBER;
        try (TestIndex index = new EarningChain().index()) {
            Http server = index.http();
            KedgeClient client = KedgeClient.at(server.base());

            assertLists(server, "epochs", client.epochs());
            assertLists(server, "pools?status=retired", client.pools().status("retired"));
            assertThat(assertLists(server, "pools?pool=" + pool, client.pools().pool(pool)))
                    .allMatch(one -> one.nextTerms() != null);
            assertLists(
                    server,
                    "stakes?epoch=2,4&account=" + member,
                    client.stakes().epoch(2, 4).account(member));
            assertLists(
                    server,
                    "rewards?type=leader,refund&pool=" + pool,
                    client.rewards().type("leader", "refund").pool(pool));
            assertLists(
                    server,
                    "blocks?epoch=1&producer=" + pool,
                    client.blocks().epoch(1).producer(pool));
            assertGives(server, "epochs/3", client.epoch(3));
            assertGives(server, "epochs/latest", client.latestEpoch());
            assertGives(server, "epochs/latest?until=60", client.until("60").latestEpoch());
            assertGives(server, "pools/" + pool, client.pool(pool));
            assertGives(
                    server,
                    "pools/" + pool + "?confirmations=9",
                    client.confirmations(9).pool(pool));
            assertThat(client.until("60").epoch(3)).isEmpty();
            assertThat(client.pool("0".repeat(56))).isEmpty();
            assertThat(client.tip().ledger()).isEqualTo(new Tip.Ledger("following", null));
        }
    }

    @Test
    void soAreThoseOfGovernance() {
        GovernedChain governed = new GovernedChain();
        String winner = governed.winner.bech32();
        String drep = GovernedChain.LARGE.hashHex();
        try (TestIndex index = governed.chain.writeTo(new TestIndex())) {
            Http server = index.http();
            KedgeClient client = KedgeClient.at(server.base());

            assertLists(server, "dreps?status=inactive,retired", client.dreps().status("inactive", "retired"));
            assertLists(server, "dreps?drep=" + drep, client.dreps().drep(drep));
            assertLists(server, "proposals", client.proposals());
            assertLists(server, "proposals?type=info", client.proposals().type("info"));
            assertGives(
                    server, "dreps/" + drep + "?until=60", client.until("60").drep(drep));
            assertGives(server, "dreps/abstain", client.drep("abstain"));
            assertGives(server, "proposals/" + winner, client.proposal(governed.winner.toString()));
            assertGives(server, "committee", Optional.of(client.committee()));
            assertGives(
                    server,
                    "committee?confirmations=200",
                    Optional.of(client.confirmations(200).committee()));
            assertThat(client.until("0").proposal(winner)).isEmpty();
            assertThat(client.drep("0".repeat(56))).isEmpty();
        }
    }

    @Test
    void aStateListCannotBeFollowed() {
        for (Query<?> state : List.of(
                kedge.holdings().address(key),
                kedge.assets().include("token"),
                kedge.utxos(),
                kedge.epochs(),
                kedge.pools(),
                kedge.dreps(),
                kedge.proposals())) {
            assertThatThrownBy(() -> state.follow(null, null)).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void singleThingsAreWhole() {
        List<TransactionDetail> all = kedge.transactions().sort("-chain").stream()
                .limit(20)
                .map(tx -> assertGives("transactions/" + tx.hash(), kedge.transactionDetail(tx.hash())))
                .toList();
        assertThat(all).anyMatch(tx -> !tx.redeemers().isEmpty());
        String datum = all.stream()
                .flatMap(tx -> tx.datums().stream())
                .findFirst()
                .orElseThrow()
                .hash();
        String script = all.stream()
                .flatMap(tx -> tx.scripts().stream())
                .findFirst()
                .orElseThrow()
                .hash();
        assertGives("datums/" + datum, kedge.datum(datum));
        assertGives("scripts/" + script, kedge.script(script));
        assertGives("blocks/latest", kedge.latestBlock());
        String stake = cast.busiestStake().toString();
        assertGives("accounts/" + stake, Optional.of(kedge.account(stake)));
        String asset = kedge.assets().include("token").stream()
                .filter(one -> one.token() != null)
                .findFirst()
                .orElseThrow()
                .fingerprint();
        assertGives("assets/" + asset, kedge.asset(asset));
        assertThat(kedge.datum("0".repeat(64))).isEmpty();
        assertThat(kedge.script("0".repeat(56))).isEmpty();
        assertThat(kedge.output(all.get(0).hash(), 999)).isEmpty();
    }

    @Test
    void singleThingsAndBalancesAreAsOfTheBlockAskedFor() {
        Movement spending = kedge.movements().sort("-chain").stream()
                .filter(moved -> moved.spent() && moved.output().slot() < moved.slot())
                .findFirst()
                .orElseThrow();
        Utxo output = spending.output();
        assertThat(assertGives(
                                "outputs/" + output.tx() + "/" + output.index(),
                                kedge.output(output.tx(), output.index()))
                        .spentBy())
                .isEqualTo(new Spender(spending.tx(), spending.block()));
        assertThat(kedge.until(output.block().hash())
                        .output(output.tx(), output.index())
                        .orElseThrow()
                        .spentBy())
                .isNull();
        assertThat(kedge.until("0").transactionDetail(spending.tx())).isEmpty();
        Block earlier = kedge.confirmations(9).latestBlock().orElseThrow();
        assertThat(earlier.height()).isEqualTo(30);
        String stake = cast.busiestStake().toString();
        assertThat(kedge.confirmations(9).account(stake).until().hash()).isEqualTo(earlier.hash());

        BalanceQuery balance = kedge.balanceOf(key);
        assertThat(List.of(balance.confirmations(9), balance.to(earlier.time()), balance.toSlot(earlier.slot())))
                .extracting(BalanceQuery::get)
                .containsOnly(kedge.balanceOf(key).until(earlier.hash()).get());
        assertThat(balance.get().assets()).isNotEmpty();
        assertThat(balance.withoutAssets().get().assets()).isEmpty();
        assertThat(kedge.balanceOf(stake).part("stake").get().utxos()).isPositive();
        assertThat(kedge.balanceOf(stake).part("payment").get().utxos()).isZero();
    }

    @Test
    void aHandleIsFoundHoweverItIsWritten() {
        PolicyId handles = PolicyId.parse("f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a")
                .orElseThrow();
        List<String> names = List.of("wren", "..", "a+b c@d");
        Map<AssetId, BigInteger> tokens = names.stream()
                .collect(Collectors.toMap(name -> AssetId.of(handles, name.getBytes(UTF_8)), name -> BigInteger.ONE));
        TestChain chain = new TestChain();
        chain.add(
                chain.tx().mint(tokens).pay(TestChain.enterprise(1), 5, tokens).build());
        try (TestIndex index = TestIndex.of(chain)) {
            KedgeClient client = KedgeClient.at(index.http().base());
            for (String name : names) {
                assertThat(client.handle(name))
                        .isEqualTo(client.handle("$" + name))
                        .map(Handle::handle)
                        .contains(name);
            }
            assertHolds(
                    client.handle("wren").orElseThrow(),
                    index.http().get("/v1/handles/wren").ok());
            assertThat(client.handle("heron")).isEmpty();
        }
    }

    @Test
    void proposalsAreRead() {
        String hash = "6e8ecadebfb3d925be5a0d0d5139c8f60e70f4a2c9058e185529ac0dd2104d55";
        try (TestIndex index = TestIndex.ofCase("proposals.hex")) {
            TransactionDetail tx =
                    KedgeClient.at(index.http().base()).transactionDetail(hash).orElseThrow();
            assertThat(tx.proposals()).hasSize(2);
            assertHolds(tx, index.http().get("/v1/transactions/" + hash).ok());
        }
    }

    private <T extends Row> List<T> assertLists(String path, Query<T> query) {
        return assertLists(http, path, query);
    }

    private static <T extends Row> List<T> assertLists(Http http, String path, Query<T> query) {
        List<JsonNode> items = http.walk("/v1/" + path);
        List<T> rows = query.pageSize(17).collect().items();
        assertThat(rows).as(path).isNotEmpty().hasSameSizeAs(items);
        IntStream.range(0, rows.size()).forEach(i -> assertHolds(rows.get(i), items.get(i)));
        return rows;
    }

    private <T> T assertGives(String path, Optional<T> found) {
        return assertGives(http, path, found);
    }

    private static <T> T assertGives(Http http, String path, Optional<T> found) {
        assertHolds(found.orElseThrow(), http.get("/v1/" + path).ok());
        return found.orElseThrow();
    }
}
