package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import org.junit.jupiter.api.Test;

class CalibratedChainTest {
    private static final Replay CHAIN = CalibratedChain.REPLAY;
    private static final List<Transaction> TRANSACTIONS = CHAIN.transactions();
    private static final Cast CAST = CHAIN.generator.cast();

    @Test
    void keepsTheLedgersRulesThroughForksWhileBundlesMove() {
        Registry.check(CHAIN);
        assertThat(CHAIN.generator.transactionCount()).isEqualTo(TRANSACTIONS.size());
        assertThat(TRANSACTIONS)
                .allMatch(tx -> tx.cbor().length <= 16_384)
                .anyMatch(tx -> !tx.valid())
                .anyMatch(tx -> tx.redeemers().size() > 2)
                .anyMatch(tx -> tx.mints().values().stream().anyMatch(quantity -> quantity.signum() < 0))
                .anyMatch(tx -> tx.mints().isEmpty()
                        && tx.outputs().stream().anyMatch(out -> out.assets().size() > 50));
    }

    @Test
    void theSameSeedAndCallsGiveTheSameBytesEverywhere() {
        assertThat(CHAIN.generator.tip().hash().hex())
                .isEqualTo("afa37705f6cbe7451703bc0c0a83c0385d2e94715dfcddde4c11cbcad626c01e");
    }

    @Test
    void theCastPlaysThePartsThatTheBenchmarksNeed() {
        long ofBusiest = TRANSACTIONS.stream()
                .filter(tx -> tx.outputs().stream()
                        .anyMatch(out -> CAST.busiestKey().equals(out.address().payment())))
                .count();

        assertThat((double) ofBusiest / TRANSACTIONS.size()).isBetween(0.09, 0.11);
        assertThat(CHAIN.mostOfBusiest).isBetween(2, 10);
        assertThat(CHAIN.outputs().stream()
                        .map(out -> out.address())
                        .filter(CAST.addresses().subList(0, 49)::contains)
                        .distinct())
                .hasSize(49);
        assertThat(TRANSACTIONS.stream()
                        .flatMap(tx -> tx.mints().keySet().stream())
                        .map(AssetId::policy)
                        .distinct()
                        .toList())
                .containsAll(CAST.policies().subList(0, 2));
    }
}
