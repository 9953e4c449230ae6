package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mainnet's genesis and its first boundary block are real here; the blocks after them are written by the test. */
class ByronTest {
    private static final Genesis MAINNET = PublicNetwork.MAINNET.genesis();
    private static final long EPOCH = 21_600;

    private final List<Header> headers = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void boundaryBlocksAreLinksRollbackTargetsAndRestartPointsButAreNotListed() throws IOException {
        Genesis.Fund voucher = MAINNET.funds().get(7);
        Address payee = MAINNET.funds().get(8).address();
        Path first = save(SharedChain.bytes("blocks/genesis.block"));
        Path sameSlot = save(block(0, spend(List.of(voucher), payee, 171_070)));
        Path boundary = save(boundary(1));
        Path afterBoundary = save(block(EPOCH, null));

        try (TestIndex index = new TestIndex()) {
            index.importFiles(MAINNET, false, 1, first);
            Map<String, String> atFirstBoundary = index.tables();
            index.importFiles(MAINNET, false, 1, first, sameSlot, boundary);
            Map<String, String> atSecondBoundary = index.tables();
            index.closeWriter();
            index.importFiles(MAINNET, false, 1, folder);
            index.assertSound();

            Http http = index.http();
            assertThat(http.walk("/v1/blocks", "/hash"))
                    .containsExactly(
                            headers.get(1).hash().hex(), headers.get(3).hash().hex());
            assertThat(http.walk("/v1/blocks?until=" + headers.get(2).hash(), "/height"))
                    .containsExactly("1");
            assertThat(http.walk("/v1/transactions?address=" + voucher.address(), "/fee"))
                    .containsExactly("0", "171070");
            assertThat(http.walk("/v1/blocks?epoch=1", "/height")).containsExactly("2");
            assertThat(http.walk("/v1/epochs")).isEmpty();
            assertThat(http.get("/v1/epochs/latest").body().get("detail").asText())
                    .contains("Epoch 1 is Byron's", "208");
            JsonNode links = http.get("/api/v0/blocks/" + MAINNET.network().genesisHash() + "/next")
                    .ok();
            assertThat(Http.texts(links, "/hash"))
                    .isEqualTo(
                            headers.stream().map(header -> header.hash().hex()).toList());
            assertThat(Http.texts(links, "/height")).containsExactly("null", "1", "null", "2");
            assertThat(Http.texts(links, "/slot_leader").get(0)).isEqualTo("Epoch boundary slot leader");
            assertThat(links.at("/1/next_block")).isEqualTo(links.at("/2/hash"));
            assertThat(http.get("/api/v0/epochs/0").ok().get("block_count").asInt())
                    .isEqualTo(2);
            assertThat(index.writer()
                            .read(chain -> chain.below(2))
                            .orElseThrow()
                            .isGenesis())
                    .isTrue();

            index.rollBackTo(headers.get(2).hash());
            assertThat(index.tables()).isEqualTo(atSecondBoundary);
            index.importFiles(MAINNET, false, 1, afterBoundary);
            index.rollBackTo(headers.get(0).hash());
            assertThat(index.tables()).isEqualTo(atFirstBoundary);

            index.rollBackTo(MAINNET.network().genesisHash());
            index.assertSound();
            assertThat(http.walk("/v1/transactions?limit=1000", "/hash"))
                    .isEqualTo(MAINNET.funds().stream()
                            .map(fund -> fund.transaction().hash().hex())
                            .toList());
        }
    }

    @Test
    void blockfrostGivesAByronTransactionWithoutItsWitnessesAndItsInputsAsWritten() throws IOException {
        List<Genesis.Fund> descending = MAINNET.funds().subList(0, 2).stream()
                .sorted(Comparator.comparing(
                                (Genesis.Fund fund) -> fund.transaction().hash())
                        .reversed())
                .toList();
        Genesis genesis = new Genesis(MAINNET.network(), descending);
        byte[] tx = spend(descending, descending.get(0).address(), 1);
        save(SharedChain.bytes("blocks/genesis.block"));
        save(block(0, tx));

        try (TestIndex index = new TestIndex()) {
            index.importFiles(genesis, false, 1, folder);
            String path = "/api/v0/txs/" + Hash.of(tx);

            assertThat(index.http().get(path).ok().get("size").asInt()).isEqualTo(tx.length);
            assertThat(TestChain.hex(
                            index.http().get(path + "/cbor").ok().get("cbor").asText()))
                    .isEqualTo(tx);
            assertThat(Http.texts(index.http().get(path + "/utxos").ok().get("inputs"), "/address"))
                    .containsExactly(
                            descending.get(0).address().toString(),
                            descending.get(1).address().toString());
        }
    }

    private Path save(byte[] block) throws IOException {
        headers.add(MAINNET.network().blockReader().headerOf(Span.of(block)));
        return Files.write(folder.resolve(headers.size() + ".cbor"), block);
    }

    /** It pays out the first of the funds, less the fee. */
    private static byte[] spend(List<Genesis.Fund> funds, Address to, long fee) {
        CborWriter out = new CborWriter().array(3).array(funds.size());
        for (Genesis.Fund fund : funds) {
            byte[] input = new CborWriter()
                    .array(2)
                    .bytes(fund.transaction().hash())
                    .number(0)
                    .toBytes();
            out.array(2).number(0).embedded(input);
        }
        return out.array(1)
                .array(2)
                .raw(to.bytes())
                .number(funds.get(0).lovelace().longValueExact() - fee)
                .map(0)
                .toBytes();
    }

    private CborWriter start(int tag) {
        return new CborWriter()
                .array(2)
                .number(tag)
                .array(3)
                .array(5)
                .number(MAINNET.network().magic())
                .bytes(last().hash());
    }

    private byte[] boundary(long epoch) {
        return start(0).bytes(new byte[32])
                .array(2)
                .number(epoch)
                .array(1)
                .number(last().height())
                .array(0)
                .array(0)
                .array(0)
                .toBytes();
    }

    private byte[] block(long slot, byte[] tx) {
        byte[] root = (tx == null ? Blake2b.of(32) : Blake2b.of(32).add(0).add(tx)).finish();
        CborWriter out = start(1).array(1)
                .array(3)
                .number(tx == null ? 0 : 1)
                .bytes(root)
                .bytes(Hash.of(TestChain.hex(tx == null ? "9fff" : "9f80ff")))
                .array(4)
                .array(2)
                .number(slot / EPOCH)
                .number(slot % EPOCH)
                .bytes(new byte[64])
                .array(1)
                .number(last().height() + 1)
                .array(0)
                .array(0)
                .array(1);
        return (tx == null ? out.array(0) : out.array(1).array(2).raw(tx).array(0))
                .array(0)
                .toBytes();
    }

    private Header last() {
        return headers.get(headers.size() - 1);
    }
}
