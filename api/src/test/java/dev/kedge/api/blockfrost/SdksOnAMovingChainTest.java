package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.SdkOutput;
import dev.kedge.api.support.Sdks;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each SDK, with its defaults, reads a wallet of several pages while each block spends its oldest outputs and adds as many. */
class SdksOnAMovingChainTest extends OnTestChain {
    private static final Address WALLET = TestChain.enterprise(1);
    private static final int MOST_READS = 2_000;
    private static final int MOST_BLOCKS_IN_A_READ = 8;

    private final Deque<OutputRef> held = new ArrayDeque<>();
    private final Set<List<String>> walletAtSomeBlock = ConcurrentHashMap.newKeySet();
    private final AtomicInteger blocks = new AtomicInteger();

    @ParameterizedTest
    @CsvSource({
        Sdks.BLOCKFROST_JS + ", 350, 40",
        Sdks.BLOCKFROST_JS + ", 1050, 5",
        Sdks.LUCID + ", 1000, 20",
        Sdks.MESH + ", 350, 3",
        Sdks.BLAZE + ", 350, 3",
        Sdks.CLIENT_LIB + ", 350, 3"
    })
    void eachResultIsTheWalletAtOneBlock(String sdk, int outputs, int readsAcrossABlock) throws IOException {
        pay(chain.tx(), outputs);
        AtomicBoolean reading = new AtomicBoolean(true);
        Semaphore blocksAllowed = new Semaphore(0);
        try (Sdks sdks = new Sdks(http)) {
            assertThat(read(sdks, sdk)).hasSize(outputs);
            CompletableFuture<Void> spending = CompletableFuture.runAsync(() -> {
                for (blocksAllowed.acquireUninterruptibly(); reading.get(); blocksAllowed.acquireUninterruptibly()) {
                    pay(
                            new TxBuilder()
                                    .spend(held.remove())
                                    .spend(held.remove())
                                    .spend(held.remove()),
                            3);
                }
            });
            try {
                for (int reads = 0, crossed = 0; crossed < readsAcrossABlock; reads++) {
                    assertThat(reads).isLessThan(MOST_READS);
                    assertThat(spending).as("the chain is still moving").isNotDone();
                    blocksAllowed.release(MOST_BLOCKS_IN_A_READ - blocksAllowed.availablePermits());
                    int before = blocks.get();
                    assertThat(walletAtSomeBlock.contains(read(sdks, sdk)))
                            .as("the result is the wallet at one block")
                            .isTrue();
                    crossed += blocks.get() > before + 1 ? 1 : 0;
                }
            } finally {
                reading.set(false);
                blocksAllowed.release();
                spending.join();
            }
        }
    }

    private static List<String> read(Sdks sdks, String sdk) {
        return sdks.outputs(sdk, "utxos", WALLET.toString()).stream()
                .map(SdkOutput::ref)
                .toList();
    }

    private void pay(TxBuilder builder, int outputs) {
        IntStream.range(0, outputs).forEach(each -> builder.pay(WALLET, 1_000_000));
        ForgedTx tx = builder.build();
        IntStream.range(0, outputs).mapToObj(tx::output).forEach(held::add);
        walletAtSomeBlock.add(
                held.stream().map(ref -> ref.tx().hex() + "#" + ref.index()).toList());
        index.append(chain.add(tx));
        blocks.incrementAndGet();
    }
}
