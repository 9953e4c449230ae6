package dev.kedge.cardano.block;

import static dev.kedge.cardano.block.DijkstraHex.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read of a Dijkstra block. */
class DijkstraBlockTest {
    private static final BlockReader READER = new BlockReader(21_600);
    private static final Credential A_KEY = Credential.key(bytes(KEY));
    private static final Credential A_SCRIPT = Credential.script(bytes(SCRIPT));

    @Test
    void readsABlockOfATestNetworkAndChecksItsBodyHash() {
        Span wrapped = Span.of(new CborWriter()
                .array(2)
                .number(8)
                .raw(SharedChain.bytes("wire/dijkstra-block.hex"))
                .toBytes());
        Block block = READER.read(wrapped);
        assertThat(block.header()).isEqualTo(READER.headerOf(wrapped));
        assertThat(block.header())
                .extracting(Header::era, Header::height, Header::slot)
                .containsExactly(Era.DIJKSTRA, 28_091L, 566_037L);
        assertThat(block.production().bodySize()).isEqualTo(5);
        assertThat(block.transactions()).isEmpty();
    }

    @Test
    void storesEachTransactionFromItsOwnBytesWithItsValidity() {
        String failing = body("0d 81 82 $HASH 01", "10 82 $ADDRESS 05");
        List<Transaction> transactions = READER.read(block(
                        "9f d90102 81 01 9f" + tx(body(), "bf ff", "a1 01 02") + tx(failing, "a0", "f6")
                                + "ff f6 f6 ff",
                        HEADER_END))
                .transactions();
        assertThat(transactions)
                .extracting(Transaction::cbor)
                .containsExactly(bytes("84" + body() + "bf ff f5 a1 01 02"), bytes("84" + failing + "a0 f4 f6"));
        Transaction failed = transactions.get(1);
        assertThat(failed.hash()).isEqualTo(Hash.of(bytes(failing)));
        assertThat(failed.consumes()).singleElement().matches(input -> input.index() == 1);
        assertThat(failed.producedLovelace()).isEqualTo(5);
    }

    @Test
    void aHeaderMayAnnounceAnEndorserBlockOrLackTheFieldsForLeios() {
        String body = "84 f6 81" + paying("82 $ADDRESS 05") + "f6 f6";
        assertThat(List.of(block(body, "820d00", "f4", "82 $HASH 09"), block(body, "820c00")))
                .map(READER::read)
                .allSatisfy(block -> {
                    assertThat(block.transactions()).hasSize(1);
                    assertThat(block.production().counter()).isEqualTo(3);
                });
    }

    @Test
    void aBodyThatIsNotTheOneInTheHeaderOrIsCutShortIsDamage() {
        byte[] block = blockOf(paying("82 $ADDRESS 05")).copy();
        assertThatThrownBy(() -> READER.read(new Span(block, 0, block.length - 1)))
                .isInstanceOf(CborException.class);
        // The fee's key becomes an unknown one, which must not pass for a later revision.
        block[block.length - 6] = 6;
        assertThatThrownBy(() -> READER.read(Span.of(block)))
                .isInstanceOf(CborException.class)
                .hasMessageContaining("does not match");
    }

    @Test
    void guardsAreKeysOrCredentialsAndARedeemerCountsThemAsWritten() {
        assertThat(read(tx(body("0e 81 $KEY"), "a0", "f6")).requiredSigners()).containsExactly(A_KEY);

        Transaction tx = read(tx(body("0e d90102 82 8200 $KEY 8201 $SCRIPT"), "a1 05 a1 820601 82 00 820102", "f6"));
        assertThat(tx.mentions())
                .containsExactly(
                        new Mention(A_KEY, Relation.REQUIRED_SIGNER), new Mention(A_SCRIPT, Relation.REQUIRED_SIGNER));
        assertThat(tx.redeemers()).singleElement().satisfies(redeemer -> {
            assertThat(redeemer.purpose()).isEqualTo(Redeemer.Purpose.GUARD);
            assertThat(redeemer.credential(tx)).contains(A_SCRIPT);
        });
    }

    @Test
    void aNativeScriptNamesItsGuardScriptWithoutSpellingItOut() {
        String script = "83 03 01 83  8206 8201 $SCRIPT  8200 $KEY  8206 8200 $KEY";
        Transaction tx = read(tx(body(), "a1 01 81" + script, "f6"));
        assertThat(tx.mentions())
                .containsExactly(
                        new Mention(scriptHash("00" + script), Relation.WITNESS),
                        new Mention(A_SCRIPT, Relation.IN_NATIVE_SCRIPT),
                        new Mention(A_KEY, Relation.IN_NATIVE_SCRIPT),
                        new Mention(A_KEY, Relation.IN_NATIVE_SCRIPT));
        assertThat(tx.scriptHashes()).containsExactly(scriptHash("00" + script));
    }

    @Test
    void aNativeScriptMayNestAsDeepAsATransactionHasRoomFor() {
        String script = "820181".repeat(20_000) + "8206 8201 $SCRIPT";
        assertThat(read(tx(body(), "a1 01 81" + script, "f6")).mentions())
                .contains(new Mention(A_SCRIPT, Relation.IN_NATIVE_SCRIPT));
    }

    @Test
    void findsPlutusV4InAnOutputAndInAuxiliaryData() {
        String output = "a3 00 $ADDRESS 01 05 03" + embedded("82 04 42 0102");
        Transaction tx = read(tx(body("10" + output), "a0", "d90103 a1 05 81 5f 4103 4104 ff"));
        assertThat(tx.scripts())
                .extracting(Script::language)
                .containsExactly(Script.Language.PLUTUS_V4, Script.Language.PLUTUS_V4);
        assertThat(tx.scriptHashes()).containsExactly(scriptHash("04 0102"), scriptHash("04 0304"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "f6", "$BLS"})
    void aPoolsTermsAreTheSameWithOrWithoutABlsKey(String key) {
        String pool = "9f 03 $SCRIPT $HASH" + key + "0a 0b $HALF $ACCOUNT 81 $KEY 81 82026168 $URL ff";
        Certificate certificate =
                read(tx(body("04 81" + pool), "a0", "f6")).certificates().get(0);
        assertThat(certificate.rewardAccount().hex()).isEqualTo("e0" + KEY);
        assertThat(certificate.named(Relation.POOL_OWNER)).isEqualTo(A_KEY);
        assertThat(certificate.poolParameters())
                .extracting(
                        PoolParameters::pledge,
                        PoolParameters::cost,
                        terms -> terms.margin().toString(),
                        terms -> terms.relays().get(0).dnsSrv(),
                        terms -> terms.metadata().url())
                .containsExactly(BigInteger.TEN, BigInteger.valueOf(11), "1/2", "h", "u");
    }

    @Test
    void conditionsOnGuardsAndBalancesMoveNothing() {
        Transaction tx = read(tx(
                body(
                        "1818 a2 8200 $KEY f6 8201 $SCRIPT d87980",
                        "181a a2 8200 $KEY 82 01 f6 8201 $SCRIPT 05",
                        "181b a1 8200 $KEY 82 f6 09"),
                "a0",
                "f6"));
        assertThat(tx.consumes()).hasSize(1);
        assertThat(tx.deposit(null)).isZero();
        assertThat(tx.mentions()).isEmpty();
    }

    @Test
    void realTransactionsOfConwayAreReadAlikeUnlessDijkstraDroppedTheirForm() {
        List<Transaction> conway = SharedChain.expected("blocks.json")
                .propertyStream()
                .filter(file -> file.getValue().path("era").asText().equals("conway"))
                .map(file -> READER.read(Span.of(SharedChain.bytes("blocks/" + file.getKey()))))
                .flatMap(block -> block.transactions().stream())
                .filter(tx -> tx.redeemers().isEmpty() || hasMapOfRedeemers(tx))
                .filter(tx -> tx.certificates().stream().allMatch(certificate -> certificate.kind() > 1))
                .toList();
        assertThat(conway).hasSizeGreaterThan(100).allSatisfy(tx -> {
            List<Span> parts = Span.of(tx.cbor()).reader().list(CborReader::span);
            String written =
                    tx(parts.get(0).hex(), parts.get(1).hex(), parts.get(3).hex());
            Block block =
                    READER.read(block("84" + (tx.valid() ? "f6" : "8100") + "81" + written + "f6 f6", HEADER_END));
            assertThat(block.transactions().get(0).cbor()).isEqualTo(tx.cbor());
        });
    }

    private static boolean hasMapOfRedeemers(Transaction tx) {
        CborReader in = tx.witnessSet().reader();
        for (CborReader.Items fields = in.map(); fields.next(); in.skip()) {
            if (in.number() == 5) {
                return in.peek() == Major.MAP;
            }
        }
        return false;
    }

    private static Transaction read(String transaction) {
        return READER.read(blockOf(transaction)).transactions().get(0);
    }

    private static Credential scriptHash(String tagAndScript) {
        return Credential.script(
                Blake2b.of(Credential.HASH_SIZE).add(bytes(tagAndScript)).finish());
    }
}
