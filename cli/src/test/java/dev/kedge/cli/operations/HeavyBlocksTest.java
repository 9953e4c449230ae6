package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Legal blocks that take far more room decoded than written, under the smallest heap that the manual names. */
class HeavyBlocksTest {
    private static final int TRANSACTIONS_TO_A_BLOCK = 5;
    private static final int OUTPUTS = 3;

    @TempDir
    Path folder;

    @Test
    void fullBlocksOfTinyAssetsAreImportedAndServedIn256Megabytes() throws IOException {
        ChainShape shape = ChainShape.small(1);
        Genesis genesis = new ChainGenerator(shape).genesis();
        OutputRef coin = new OutputRef(genesis.funds().get(0).transaction().hash(), 0);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Header parent = null;
        int policy = 0;
        for (int slot = 0; slot < 50; slot++) {
            List<ForgedTx> transactions = new ArrayList<>();
            while (transactions.size() < TRANSACTIONS_TO_A_BLOCK) {
                TxBuilder tx = new TxBuilder().spend(coin).pay(enterprise(2), 1);
                Map<AssetId, BigInteger> minted = new HashMap<>();
                for (int output = 0; output < OUTPUTS; output++) {
                    Map<AssetId, BigInteger> collection = collection(++policy);
                    tx.pay(enterprise(1), 1, collection);
                    minted.putAll(collection);
                }
                transactions.add(tx.mint(minted).build());
                coin = transactions.get(transactions.size() - 1).output(0);
            }
            ForgedBlock block = BlockForge.forge(parent, slot, transactions, 0, 10);
            assertThat(block.cbor().length).isLessThan(90_112);
            file.write(block.cbor());
            parent = block.header();
        }
        try (TestIndex index = new TestIndex()) {
            String url = index.url.withPassword();
            KedgeProcess.inHeap(
                            "256m",
                            "import",
                            Files.write(folder.resolve("blocks.cbor"), file.toByteArray()),
                            "--node-config",
                            ChainFiles.writeConfig(folder, shape),
                            "--db-url",
                            url)
                    .succeed();
            try (KedgeProcess serve = new KedgeProcess("serve", "--port", 0, "--db-url", url)) {
                Http http = serve.http();
                for (String list : List.of("utxos?", "transactions?include=inputs,outputs&")) {
                    JsonNode page = http.get("/v1/" + list + "limit=1000&address=" + enterprise(1))
                            .ok();
                    assertThat(page.toString().length()).isBetween(1 << 20, 4 << 20);
                    assertThat(page.get("hasMore").asBoolean()).isTrue();
                }
                assertThat(http.get("/v1/balance?address=" + enterprise(1)).code())
                        .isEqualTo("too_costly");
                assertThat(serve.output()).doesNotContain("OutOfMemory");
            }
        }
    }

    @Test
    void aPageEndsAtTwoThousandInputsAndLosesNone() {
        TestChain chain = new TestChain();
        TxBuilder spread = chain.tx();
        IntStream.range(0, 3_000).forEach(i -> spread.pay(enterprise(1), i));
        ForgedTx funded = spread.build();
        chain.add(funded);
        for (int first = 0; first < 3_000; first += 30) {
            TxBuilder sweep = new TxBuilder().pay(enterprise(2), 1);
            IntStream.range(first, first + 30).forEach(i -> sweep.spend(funded.output(i)));
            chain.add(sweep.build());
        }
        try (TestIndex index = TestIndex.of(chain)) {
            List<JsonNode> pages = index.http().pages("/v1/transactions?include=inputs&address=" + enterprise(2));
            assertThat(pages.stream().map(page -> page.get("items").size())).containsExactly(67, 33);
            assertThat(pages.stream()
                            .flatMap(page -> page.findValues("lovelace").stream())
                            .map(JsonNode::asInt))
                    .containsExactlyElementsOf(IntStream.range(0, 3_000).boxed().toList());
        }
    }

    private static Map<AssetId, BigInteger> collection(int policy) {
        return IntStream.range(0, 600)
                .mapToObj(i -> AssetId.of(TestChain.policy(policy), new byte[] {(byte) (i >> 8), (byte) i}))
                .collect(Collectors.toMap(asset -> asset, asset -> BigInteger.ONE));
    }
}
