package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;

class MainnetLikeChainTest {
    private static final Replay CHAIN = new Replay(ChainShape.mainnetLike(1)).extend(600);
    private static final List<Transaction> TRANSACTIONS = CHAIN.transactions();
    private static final Cast CAST = CHAIN.generator.cast();

    @Test
    void transactionsHaveMainnetsSizeAndOutputs() {
        assertThat(TRANSACTIONS.stream()
                        .mapToInt(tx -> tx.cbor().length)
                        .average()
                        .orElseThrow())
                .isBetween(1650.0, 1950.0);
        assertThat(TRANSACTIONS).allMatch(tx -> tx.cbor().length <= 16_384);
        assertThat((double) CHAIN.outputs().size() / TRANSACTIONS.size()).isBetween(2.8, 3.2);
    }

    @Test
    void blocksVaryAroundTheirMeans() {
        assertThat(CHAIN.generator.transactionCount())
                .isEqualTo(TRANSACTIONS.size())
                .isBetween(600L * 18, 600L * 22);
        assertThat(CHAIN.generator.tip().slot()).isBetween(600L * 17, 600L * 23);
        assertThat(CHAIN.blocks)
                .anyMatch(block -> block.transactions().isEmpty())
                .anyMatch(block -> block.transactions().size() > 50);
    }

    @Test
    void theBusiestKeyIsInHalfOfTheTransactionsAndKeepsFewOutputs() {
        Map<Credential, Long> touches = TRANSACTIONS.stream()
                .flatMap(tx -> Stream.concat(
                                tx.mentions().stream().map(Mention::credential),
                                tx.outputs().stream().map(out -> out.address().payment()))
                        .filter(Objects::nonNull)
                        .distinct())
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));

        assertThat((double) touches.get(CAST.busiestKey()) / TRANSACTIONS.size())
                .isBetween(0.48, 0.52);
        assertThat(touches.get(CAST.busiestKey())).isEqualTo(Collections.max(touches.values()));
        assertThat(CAST.busiestAddress().credentials()).containsExactly(CAST.busiestKey(), CAST.busiestStake());
        assertThat(CHAIN.mostOfBusiest).isBetween(2, 10);
    }

    @Test
    void freshAddressesKeepComingAndShareStakeParts() {
        Set<Address> seen = new HashSet<>();
        List<Output> outputs = CHAIN.outputs();
        outputs.subList(0, outputs.size() - 1000).forEach(out -> seen.add(out.address()));

        assertThat(outputs.stream().filter(out -> seen.add(out.address())).count())
                .isBetween(100L, 400L);
        assertThat(seen.stream()
                        .filter(address -> CAST.stakeCredentials().get(0).equals(address.stake()))
                        .count())
                .isGreaterThan(100);
        assertThat(seen.containsAll(CAST.busiestKeyAddresses())).isTrue();
    }

    @Test
    void outputsAreSpentInTheirOwnBlockSoonLateOrNever() {
        assertThat(new HashSet<>(CHAIN.lifetimes)).contains(0L, 1L, 5L).anyMatch(blocks -> blocks > 400);
        assertThat(CHAIN.unspent.values().stream()
                        .filter(output -> output.height() < 50)
                        .count())
                .isGreaterThan(100);
    }

    @Test
    void theBytesAreNeitherNoiseNorPadding() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        List<Transaction> sample = TRANSACTIONS.subList(5000, 6000);
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            for (Transaction tx : sample) {
                out.write(tx.cbor());
            }
        }

        assertThat((double) packed.size()
                        / sample.stream().mapToInt(tx -> tx.cbor().length).sum())
                .isBetween(0.3, 0.7);
    }

    @Test
    void rareFeaturesAreThereAndStayRare() {
        Registry.check(CHAIN);
        List<Predicate<Transaction>> features = List.of(
                tx -> !tx.valid(),
                tx -> !tx.votes().isEmpty(),
                tx -> !tx.certificates().isEmpty(),
                tx -> !tx.withdrawals().isEmpty(),
                tx -> !tx.nftEntries().isEmpty(),
                tx -> tx.mints().values().stream().anyMatch(quantity -> quantity.signum() < 0));

        assertThat(features)
                .allSatisfy(feature -> assertThat(
                                TRANSACTIONS.stream().filter(feature).count())
                        .isBetween(10L, TRANSACTIONS.size() / 10L));
    }
}
