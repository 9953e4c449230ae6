package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.items.ParametersJson;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.RareFields;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.transactions.TxRow;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whole transactions of real chains: they balance, and agree with what the hosted Blockfrost and the ledger's rules say. */
class RealTransactionsTest {
    private static final BigInteger KEY_DEPOSIT = BigInteger.valueOf(2_000_000);
    private static final BigInteger POOL_DEPOSIT = BigInteger.valueOf(500_000_000);
    private static final String FIRST_POOLS = "e3ca57e8f323265742a8f4e79ff9af884c9ff8719bd4f7788adaea4c33ba07b6";

    @Test
    void everyTransactionOfPreviewBalances() {
        assertThat(balanced(TestIndex.preview())).isEqualTo(14_004);
    }

    @Test
    void everyTransactionOfPreprodThatHasItsInputsBalances() {
        try (TestIndex index = new TestIndex()) {
            index.importFiles(PublicNetwork.PREPROD.genesis(), true, 1 << 20, SharedChain.path("preprod-partial"));
            assertThat(balanced(index)).isGreaterThan(100);
            assertThat(index.http().walk("/v1/blocks?limit=1000", "/producer"))
                    .allMatch(pool -> pool.startsWith("pool1"));
        }
    }

    /** One block knows only the inputs that it created itself. */
    @Test
    void inSingleBlocksOfEveryEraChainedTransactionsBalanceAndAllFieldsAreRead() {
        List<Transaction> chained = new ArrayList<>();
        SharedChain.expected("blocks.json").fieldNames().forEachRemaining(file -> {
            Map<OutputRef, Output> created = new HashMap<>();
            for (Transaction tx : new BlockReader(21_600)
                    .read(Span.of(SharedChain.bytes("blocks/" + file)))
                    .transactions()) {
                Map<OutputRef, Output> inputs = new HashMap<>(created);
                inputs.keySet().retainAll(tx.consumes());
                if (assertBalances(new LoadedTx(new RowKey(0, 0), tx, inputs))) {
                    chained.add(tx);
                }
                assertAllIsRead(tx);
                tx.produces().forEach(output -> created.put(new OutputRef(tx.hash(), output.index()), output));
            }
        });
        assertThat(chained.size()).isEqualTo(7);
    }

    @Test
    void theFirstPoolsAreAsBlockfrostTells() throws IOException {
        JsonNode tx = TestIndex.preview()
                .http()
                .get("/v1/transactions/" + FIRST_POOLS)
                .ok();
        assertThat(tx.get("deposit"))
                .isEqualTo(blockfrost("/txs/" + FIRST_POOLS).get("deposit"));
        assertThat(tx.get("confirmations").asInt()).isEqualTo(53_068 - 16);
        assertThat(blockfrost("/txs/" + FIRST_POOLS + "/delegations"))
                .hasSize(3)
                .allSatisfy(theirs -> {
                    JsonNode ours =
                            tx.get("certificates").get(theirs.get("cert_index").asInt());
                    assertThat(fields(ours, "/stakeAddress", "/pool"))
                            .isEqualTo(fields(theirs, "/address", "/pool_id"));
                });
        assertThat(blockfrost("/txs/" + FIRST_POOLS + "/pool_updates"))
                .hasSize(3)
                .allSatisfy(theirs -> {
                    JsonNode ours =
                            tx.get("certificates").get(theirs.get("cert_index").asInt());
                    assertThat(fields(
                                    ours,
                                    "/pool",
                                    "/vrfKeyHash",
                                    "/pledge",
                                    "/cost",
                                    "/rewardAddress",
                                    "/owners",
                                    "/relays/0/dns",
                                    "/relays/0/port"))
                            .isEqualTo(fields(
                                    theirs,
                                    "/pool_id",
                                    "/vrf_key",
                                    "/pledge",
                                    "/fixed_cost",
                                    "/reward_account",
                                    "/owners",
                                    "/relays/0/dns",
                                    "/relays/0/port"));
                });
    }

    @Test
    void producersAndTotalsAreAsBlockfrostTells() throws IOException {
        Http http = TestIndex.preview().http();
        assertThat(blockfrost("/blocks/19234/next")).hasSize(100).allSatisfy(theirs -> {
            JsonNode ours = http.get("/v1/blocks/" + theirs.get("height")).ok();
            assertThat(ours.get("producer")).isEqualTo(theirs.get("slot_leader"));
            assertThat(ours.get("fees").asText()).isEqualTo(theirs.get("fees").asText("0"));
            assertThat(ours.get("output").asText())
                    .isEqualTo(theirs.get("output").asText("0"));
        });
        assertThat(blockfrost("/blocks/1").get("slot_leader").asText()).startsWith("ShelleyGenesis");
        assertThat(http.get("/v1/blocks/1").ok().get("producer").isNull()).isTrue();
    }

    @Test
    void scriptsAreAsBlockfrostTells() throws IOException {
        Http http = TestIndex.preview().http();
        String timelock = "6c969320597b755454ff3653ad09725d590c570827a129aeb4385526";
        assertThat(http.get("/v1/scripts/" + timelock).ok().get("json"))
                .isEqualTo(blockfrost("/scripts/" + timelock + "/json").get("json"));
        String plutus = "8d73f125395466f1d68570447e4f4b87cd633c6728f3802b2dcfca20";
        assertThat(fields(http.get("/v1/scripts/" + plutus).ok(), "/language", "/cbor"))
                .containsExactly(
                        blockfrost("/scripts/" + plutus).get("type"),
                        blockfrost("/scripts/" + plutus + "/cbor").get("cbor"));
        String referenced = "4cb17f742d599acb0ad1df2f1cbc282f6e3e6d8506142e6cf8824846";
        assertThat(http.walk("/v1/utxos?scriptHash=" + referenced, "/tx"))
                .isNotEmpty()
                .containsAll(Http.texts(blockfrost("/scripts/" + referenced + "/utxos"), "/tx_hash"));
    }

    /** How many transactions after genesis have all their inputs. */
    private static int balanced(TestIndex index) {
        int count = 0;
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            for (Range left = Range.ofSlots(0, Position.MAX_SLOT); ; ) {
                Range range = left;
                List<LoadedTx> loaded = snapshots.read(
                        Ticket.UNRESTRICTED,
                        snapshot -> LoadedTx.first(
                                snapshot,
                                TxRow.all(snapshot, List.of(Range.ALL))
                                        .scan(range, Direction.ASCENDING, 500)
                                        .rows(),
                                true));
                if (loaded.isEmpty()) {
                    return count;
                }
                for (LoadedTx one : loaded) {
                    count += assertBalances(one) ? 1 : 0;
                    assertAllIsRead(one.tx());
                    assertRedeemersPointAtScripts(one);
                }
                left = left.past(loaded.get(loaded.size() - 1).key(), Direction.ASCENDING);
            }
        }
    }

    private static boolean assertBalances(LoadedTx loaded) {
        Transaction tx = loaded.tx();
        BigInteger consumed = loaded.consumedLovelace();
        if (consumed == null) {
            return false;
        }
        BigInteger withdrawn = tx.withdrawals().stream()
                .filter(any -> tx.valid())
                .map(Withdrawal::lovelace)
                .reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger deposit = tx.deposit(consumed);
        assertThat(consumed.add(withdrawn))
                .as("%s", tx.hash())
                .isEqualTo(
                        tx.producedLovelace().add(tx.fee(consumed)).add(deposit).add(tx.donated()));

        // Shelley's deposits are what is left over, so they are checked against the networks' parameters.
        if (tx.valid() && tx.certificates().stream().anyMatch(certificate -> certificate.kind() < 4)) {
            BigInteger forPools =
                    deposit.subtract(KEY_DEPOSIT.multiply(BigInteger.valueOf(count(tx, 0) - count(tx, 1))));
            assertThat(forPools.mod(POOL_DEPOSIT)).as("%s", tx.hash()).isZero();
            assertThat(forPools.divide(POOL_DEPOSIT).longValueExact()).isBetween(0L, count(tx, 3));
        }
        return true;
    }

    /** The readers pass over a field of another shape, so a mistake in one shows as an absence. */
    private static void assertAllIsRead(Transaction tx) {
        RareFields rare = tx.rareFields();
        assertThat(rare.proposals().isEmpty()).isEqualTo(!rare.byKey().containsKey(20));
        assertThat(rare.update() == null).isEqualTo(!rare.byKey().containsKey(6));
        if (rare.update() != null) {
            rare.update()
                    .parametersByGenesisKey()
                    .values()
                    .forEach(changes -> assertThat(ParametersJson.of(changes).fieldNames())
                            .toIterable()
                            .noneMatch(name -> name.matches("\\d.*")));
        }
        tx.certificates().forEach(certificate -> {
            assertThat(certificate.poolParameters() != null).isEqualTo(certificate.kind() == 3);
            assertThat(certificate.instantRewards() != null).isEqualTo(certificate.kind() == 6);
        });
        assertThat(tx.scripts().stream().map(Script::hash).distinct()).containsExactlyElementsOf(tx.scriptHashes());
        if (tx.scripts().stream()
                .limit(tx.witnesses().stream()
                        .filter(witness -> witness.credential().isScript())
                        .count())
                .anyMatch(script -> script.language() != Script.Language.NATIVE)) {
            assertThat(tx.redeemers()).as("%s", tx.hash()).isNotEmpty();
        }
        tx.redeemers()
                .forEach(redeemer -> assertThat(Stream.of(
                                        redeemer.input(tx),
                                        redeemer.policy(tx),
                                        redeemer.credential(tx).filter(Credential::isScript),
                                        redeemer.proposal(tx))
                                .filter(Optional::isPresent))
                        .as("%s", tx.hash())
                        .hasSize(1));
    }

    private static void assertRedeemersPointAtScripts(LoadedTx loaded) {
        loaded.tx()
                .redeemers()
                .forEach(redeemer -> redeemer.input(loaded.tx())
                        .map(loaded.consumed()::get)
                        .filter(any -> loaded.tx().valid())
                        .ifPresent(input -> assertThat(input.address().payment().isScript())
                                .as("%s", loaded.tx().hash())
                                .isTrue()));
    }

    private static long count(Transaction tx, int kind) {
        return tx.certificates().stream()
                .filter(certificate -> certificate.kind() == kind)
                .count();
    }

    private static List<JsonNode> fields(JsonNode node, String... pointers) {
        return Arrays.stream(pointers).map(node::requiredAt).toList();
    }

    private static JsonNode blockfrost(String path) throws IOException {
        for (String line : Files.readAllLines(SharedChain.path("expected/blockfrost-preview.jsonl"))) {
            if (line.startsWith("{\"path\": \"" + path + "\",")) {
                return new ObjectMapper().readTree(line).get("response");
            }
        }
        throw new AssertionError("No recorded answer for " + path);
    }
}
