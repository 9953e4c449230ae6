package dev.kedge.cardano.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockReaderTest {
    private static final BlockReader READER = new BlockReader(21_600);

    @TestFactory
    Stream<DynamicTest> readsEveryRealBlockAsExpected() {
        JsonNode expected = SharedChain.expected("blocks.json");
        assertThat(expected).hasSize(62);
        return expected.properties().stream()
                .map(file -> DynamicTest.dynamicTest(file.getKey(), () -> {
                    Span bytes = Span.of(SharedChain.bytes("blocks/" + file.getKey()));
                    Block block = READER.read(bytes);
                    assertThat(new ObjectMapper().readTree(describe(block).toString()))
                            .isEqualTo(file.getValue());
                    assertThat(READER.headerOf(bytes)).isEqualTo(block.header());
                }));
    }

    @ParameterizedTest
    @CsvSource({
        "Byron_regular,BYRON",
        "Shelley,SHELLEY",
        "Allegra,ALLEGRA",
        "Mary,MARY",
        "Alonzo,ALONZO",
        "Babbage,BABBAGE",
        "Conway,CONWAY"
    })
    void readsTheNodesSpecimenOfEachEra(String name, Era era) {
        Block block = READER.readUnchecked(specimen(name));
        assertThat(block.header().era()).isEqualTo(era);
        assertThat(block.transactions())
                .isNotEmpty()
                .allSatisfy(tx -> assertThat(tx.outputs()).isNotEmpty());
    }

    @Test
    void stopsAtAnUnknownEra() {
        byte[] later = specimen("Dijkstra").copy();
        later[1] = 9;
        assertThatThrownBy(() -> READER.read(Span.of(later)))
                .isInstanceOf(UnknownEraException.class)
                .hasMessageContainingAll("tag 9", "Upgrade Kedge");
    }

    @Test
    void takesPayloadsOfANonCanonicalBlockFromItsOwnBytes() {
        byte[] bytes = SharedChain.bytes("blocks/preview-4134992.block");
        String hex = HexFormat.of().formatHex(bytes);
        List<Transaction> transactions = READER.read(Span.of(bytes)).transactions();
        assertThat(transactions).hasSizeGreaterThan(23).allSatisfy(tx -> {
            CborReader.Items parts = new CborReader(tx.cbor()).array();
            Span body = parts.item().span();
            assertThat(hex.contains(body.hex())
                            && hex.contains(parts.item().span().hex()))
                    .isTrue();
            assertThat(Hash.of(body)).isEqualTo(tx.hash());
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"byron2.block", "byron7.block", "shelley1.block", "alonzo1.block", "conway1.block"})
    void refusesABodyThatIsNotTheOneInTheHeader(String file) {
        byte[] bytes = SharedChain.bytes("blocks/" + file);
        String input = READER.read(Span.of(bytes))
                .transactions()
                .get(0)
                .inputs()
                .get(0)
                .tx()
                .hex();
        bytes[HexFormat.of().formatHex(bytes).indexOf(input) / 2] ^= 1;
        assertThatThrownBy(() -> READER.read(Span.of(bytes)))
                .isInstanceOf(CborException.class)
                .hasMessageContaining("does not match");
    }

    @Test
    void findsTheKeysThatSignedRealTransactions() {
        Transaction tx = READER.read(Span.of(SharedChain.bytes("blocks/conway1.block")))
                .transactions()
                .get(0);
        // It pays its own address and mints, so both that key and the policy's script must be witnesses.
        assertThat(tx.mentions())
                .contains(
                        new Mention(tx.outputs().get(0).address().payment(), Relation.WITNESS),
                        new Mention(
                                Credential.script(tx.mints().firstKey().policy().bytes()), Relation.WITNESS));
    }

    @Test
    void countsARepeatedInputOnce() {
        byte[] cbor = SharedChain.bytes("wire/duplicate-input-tx.hex");
        List<String> written = new ArrayList<>();
        CborReader in = new CborReader(cbor).array().item();
        for (CborReader.Items fields = in.map(); fields.next(); ) {
            if (in.number() == 0) {
                written.addAll(in.list(input -> input.span().hex()));
            } else {
                in.skip();
            }
        }
        assertThat(Transaction.decode(cbor).consumes())
                .doesNotHaveDuplicates()
                .hasSize(Set.copyOf(written).size())
                .hasSizeLessThan(written.size());
    }

    private static Span specimen(String name) {
        return new CborReader(SharedChain.bytes("wire/Block_" + name + ".cbor")).embedded();
    }

    private static ObjectNode describe(Block block) {
        Header header = block.header();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("era", header.era().toString())
                .put("hash", header.hash().hex())
                .put("previous", Objects.toString(header.previous(), null))
                .put("slot", header.slot())
                .put("height", header.height())
                .put("boundary", header.boundary());
        ArrayNode transactions = json.putArray("transactions");
        for (Transaction tx : block.transactions()) {
            ObjectNode item = transactions
                    .addObject()
                    .put("hash", tx.hash().hex())
                    .put("valid", tx.valid())
                    .put("declaredFee", Objects.toString(tx.declaredFee(), null));
            ArrayNode consumed = item.putArray("consumed");
            tx.consumes().forEach(ref -> consumed.add(ref.toString()));
            ArrayNode created = item.putArray("created");
            for (Output output : tx.produces()) {
                ObjectNode assets = created.addObject()
                        .put("index", output.index())
                        .put("address", output.address().toString())
                        .put("lovelace", output.lovelace().toString())
                        .putObject("assets");
                output.assets().forEach((asset, quantity) -> assets.put(asset.hex(), quantity.toString()));
            }
            ObjectNode mint = item.putObject("mint");
            tx.mints().forEach((asset, quantity) -> mint.put(asset.hex(), quantity.toString()));
        }
        return json;
    }
}
