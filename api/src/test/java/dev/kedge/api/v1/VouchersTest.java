package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.Upgrade;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The Allegra hard fork takes the unredeemed vouchers out of the UTxO set, whether the index's ledger follows or has stopped. */
@ParameterizedClass
@ValueSource(booleans = {true, false})
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class VouchersTest {
    private static final Genesis.Fund UNREDEEMED = voucher(1);
    private static final Genesis.Fund REDEEMED = voucher(2);
    private static final Address VOUCHER = UNREDEEMED.address();
    private static final Address OTHER_BYRON =
            ByronAddress.ofExtendedKey(new byte[64], OptionalLong.empty()).address();
    private static final long WORTH = 1_000_000;

    /** The voucher's address is paid so often that its balance gets marks. */
    private static final int GIFTS = 900;

    private static final int FIRST_OF_ALLEGRA = 2;

    private final List<DecodedBlock> blocks = new ArrayList<>();

    @Parameter
    boolean withLedger;

    private Genesis genesis;
    private TestIndex index;

    @BeforeParameterizedClassInvocation
    void forkIntoAllegra() throws IOException {
        Genesis conway = new LedgerChain().genesis;
        ObjectNode files =
                (ObjectNode) new ObjectMapper().readTree(conway.ledger().json());
        files.put("firstEra", Era.SHELLEY.number())
                .withObject("/shelley/protocolParams/protocolVersion")
                .put("major", 2);
        genesis = new Genesis(
                conway.network(),
                List.of(UNREDEEMED, REDEEMED),
                Genesis.Staking.NONE,
                conway.parameters(),
                withLedger ? new LedgerFiles(files.toString()) : null);
        TxBuilder redemption = new TxBuilder().spend(outputOf(REDEEMED)).pay(OTHER_BYRON, WORTH - GIFTS);
        IntStream.range(0, GIFTS).forEach(gift -> redemption.pay(VOUCHER, 1));
        blocks.clear();
        add(Era.SHELLEY, 0, redemption.build());
        add(Era.SHELLEY, 2);
        LongStream.range(0, 3L * LedgerChain.K).forEach(later -> add(Era.ALLEGRA, LedgerChain.EPOCH_LENGTH + later));
        index = indexOf(blocks);
    }

    @AfterParameterizedClassInvocation
    void close() {
        index.close();
    }

    @Test
    void theyAreUnspentUpToTheLastBlockOfShelleyAndNoLonger() {
        Http http = index.http();
        String before = "&until=" + hash(FIRST_OF_ALLEGRA - 1);
        assertThat(http.walk("/v1/utxos?limit=1000&address=" + VOUCHER + before))
                .hasSize(GIFTS + 1);
        assertThat(balance(VOUCHER + before)).isEqualTo(WORTH + GIFTS);
        for (int block : List.of(FIRST_OF_ALLEGRA, blocks.size() - 1)) {
            String until = "&until=" + hash(block);
            assertThat(http.walk("/v1/utxos?limit=1000" + until, "/address")).containsExactly(OTHER_BYRON.toString());
            assertThat(http.walk("/v1/utxos?sort=-lovelace&address=" + VOUCHER + until))
                    .isEmpty();
            assertThat(balance(VOUCHER + until)).isZero();
        }
        assertThat(http.get("/api/v0/addresses/" + VOUCHER + "/utxos").ok()).isEmpty();
        assertThat(http.get("/api/v0/addresses/" + VOUCHER)
                        .ok()
                        .at("/amount/0/quantity")
                        .asLong(-1))
                .isZero();
        assertThat(http.get("/kupo/matches/" + VOUCHER + "?unspent").ok()).isEmpty();
        assertThat(index.tables().get("balance_mark")).doesNotStartWith("0 rows");
        assertThat(Sessions.read(index.url, StoredFault::read).isEmpty()).isEqualTo(withLedger);
        index.assertSound();
    }

    /** A mark from before the fork leads to a later balance too, and no transaction lies on that way. */
    @Test
    void anOlderMarkLeadsToTheEmptyBalance() {
        try (TestIndex unmarked = indexOf(blocks)) {
            unmarked.execute("DELETE FROM balance_mark WHERE slot >= " + LedgerChain.EPOCH_LENGTH);

            assertThat(unmarked.http()
                            .get("/v1/balance?address=" + VOUCHER + "&until=" + hash(FIRST_OF_ALLEGRA))
                            .ok()
                            .get("lovelace")
                            .asText())
                    .isEqualTo("0");
        }
    }

    @Test
    void theyAreSpentByNoTransaction() {
        Http http = index.http();
        Hash tx = outputOf(UNREDEEMED).tx();
        JsonNode output = http.get("/v1/transactions/" + tx).ok().at("/outputs/0");
        assertThat(output.get("spent").asBoolean()).isTrue();
        assertThat(output.get("spentBy").isNull()).isTrue();
        assertThat(http.get("/api/v0/txs/" + tx + "/utxos")
                        .ok()
                        .at("/outputs/0/consumed_by_tx")
                        .isNull())
                .isTrue();
        assertThat(http.walk("/v1/movements?limit=1000&address=" + VOUCHER, "/kind"))
                .containsOnly("created");
        for (String filter : List.of("", "?spent", "?spent_after=" + LedgerChain.EPOCH_LENGTH)) {
            assertThat(http.get("/kupo/matches/" + VOUCHER + filter).ok())
                    .hasSize(GIFTS + 1)
                    .allSatisfy(match -> {
                        assertThat(match.at("/spent_at/header_hash").asText())
                                .isEqualTo(hash(FIRST_OF_ALLEGRA).hex());
                        assertThat(match.at("/spent_at/transaction_id").isNull())
                                .isTrue();
                    });
        }
    }

    @Test
    void aRollbackBringsThemBackAndARestartOrAReplayTakesThemAgain() throws InterruptedException {
        try (TestIndex forked = indexOf(blocks);
                TestIndex inShelley = indexOf(blocks.subList(0, FIRST_OF_ALLEGRA))) {
            forked.rollBackTo(hash(FIRST_OF_ALLEGRA - 1));
            forked.writer().append(List.of());
            assertThat(forked.tables()).isEqualTo(inShelley.tables());

            forked.closeWriter();
            blocks.stream()
                    .skip(FIRST_OF_ALLEGRA)
                    .forEach(block -> forked.writer().append(List.of(block)));
            assertThat(forked.tables()).isEqualTo(index.tables());

            forked.closeWriter();
            new Upgrade(forked.url, OptionalLong.empty(), Batch.DEFAULT_BYTES).rebuild(null);
            assertThat(forked.tables()).isEqualTo(index.tables());
        }
    }

    private long balance(String query) {
        return index.http()
                .get("/v1/balance?address=" + query)
                .ok()
                .get("lovelace")
                .asLong(-1);
    }

    private Hash hash(int block) {
        return blocks.get(block).header().hash();
    }

    private TestIndex indexOf(List<DecodedBlock> some) {
        TestIndex made = new TestIndex();
        made.writer().startAtGenesis(genesis, false);
        made.writer().append(some);
        return made;
    }

    /** The forge writes only Conway's form, so the block is given its era after decoding. */
    private void add(Era era, long slot, ForgedTx... transactions) {
        Header parent = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1).header();
        Block block = genesis.network()
                .blockReader()
                .read(Span.of(BlockForge.forge(parent, slot, List.of(transactions), 0, 2)
                        .cbor()));
        Header header = block.header();
        blocks.add(DecodedBlock.of(new Block(
                new Header(era, header.hash(), header.previous(), slot, header.height(), false, OptionalLong.empty()),
                block.size(),
                block.production(),
                block.transactions())));
    }

    private static Genesis.Fund voucher(int number) {
        return new Genesis.Fund(
                ByronAddress.redeem(Hash.of(new byte[number]).bytes(), OptionalLong.empty()),
                BigInteger.valueOf(WORTH));
    }

    private static OutputRef outputOf(Genesis.Fund fund) {
        return new OutputRef(fund.transaction().hash(), 0);
    }
}
