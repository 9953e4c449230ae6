package dev.kedge.ledger.rewards;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.ledger.nonce.Nonces;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Holds {@link RewardPot} and the built-in genesis files to the pots that db-sync recorded for the public networks.
 *
 * <p>The rows have no blocks, rewards or instant rewards. So they decide the treasury only for an epoch in which it got nothing but
 * its cut and pools' deposits, and the reserves only for one in which they also paid nobody.
 */
class RecordedPotsTest {
    private static final long POOL_DEPOSIT = 500_000_000;
    private static final Map<PublicNetwork, Genesis> GENESES =
            Stream.of(PublicNetwork.values()).collect(Collectors.toMap(network -> network, PublicNetwork::genesis));

    private record Row(long epoch, long treasury, long reserves, long fees, long deposits, long utxo) {}

    /** With d of 0.8 or more the blocks do not matter. Mainnet had 1 until epoch 210, then 0.9, and 0.8 in epoch 212. */
    @ParameterizedTest
    @CsvSource({"210, 100, 0, true", "211, 100, 1, true", "212, 100, 0, true", "213, 90, 1, false", "214, 80, 1, false"
    })
    void mainnetsFederatedEpochsFollowFromTheRowBefore(
            long epoch, int percent, int unclaimedDeposits, boolean paysNobody) {
        NavigableMap<Long, Row> rows = rows(PublicNetwork.MAINNET);
        Row before = rows.get(epoch - 1);
        RewardPot pot =
                potAfter(before, federated(PublicNetwork.MAINNET, percent), 0, activeSlots(PublicNetwork.MAINNET));

        assertThat(rows.get(epoch).treasury)
                .isEqualTo(before.treasury + pot.toTreasury() + unclaimedDeposits * POOL_DEPOSIT);
        long paid = before.reserves - pot.fromReserves() + pot.forPools() - rows.get(epoch).reserves;
        assertThat(paid == 0).isEqualTo(paysNobody);
    }

    /**
     * The treasury's gain tells how many blocks there were, if any count gives it to the lovelace. One block is worth over 300 ada,
     * so a wrong formula would fit about one row in 300 million. The counts of rows that fit come from a separate calculation. The first epochs paid nobody, so they decide the reserves too.
     */
    @ParameterizedTest
    @CsvSource({"PREPROD, 16, 13", "PREVIEW, 452, 4"})
    void aTestNetworksTreasuryIsThatOfAWholeNumberOfBlocks(PublicNetwork network, int decided, long lastUnpaid) {
        ProtocolParameters parameters = federated(network, 0);
        BigFraction activeSlots = activeSlots(network);
        NavigableMap<Long, Row> rows = rows(network);
        int fitting = 0;
        for (Row after : rows.tailMap(rows.firstKey(), false).values()) {
            Row before = rows.get(after.epoch - 1);
            RewardPot pot = largestPotWithin(
                    after.treasury - before.treasury,
                    activeSlots.longValue(),
                    blocks -> potAfter(before, parameters, blocks, activeSlots));
            fitting += before.treasury + pot.toTreasury() == after.treasury ? 1 : 0;
            if (after.epoch <= lastUnpaid) {
                assertThat(after.reserves)
                        .as("epoch %d", after.epoch)
                        .isEqualTo(before.reserves - pot.fromReserves() + pot.forPools());
            }
        }

        assertThat(fitting).isEqualTo(decided);
    }

    @ParameterizedTest
    @EnumSource(names = {"PREPROD", "PREVIEW"})
    void aTestNetworksFirstRowFollowsFromItsGenesis(PublicNetwork network) {
        Row first = rows(network).firstEntry().getValue();
        long reserves = network.ledgerFiles().read().supply() - funds(network);
        RewardPot pot = RewardPot.of(network.ledgerFiles().read().shelley(), reserves, 0, 0, activeSlots(network));

        assertThat(first.epoch)
                .isEqualTo(GENESES.get(network).network().timeline().shelleyEpoch() + 1);
        assertThat(List.of(first.treasury, first.reserves, first.utxo + first.fees + first.deposits))
                .containsExactly(pot.toTreasury(), reserves - pot.toTreasury(), funds(network));
    }

    /**
     * What the first row has outside the treasury, the reserves and the accounts was all in Byron's outputs. So were the deposits of
     * the pools that retired at that boundary, and only one count of those gives the recorded treasury.
     */
    @Test
    void mainnetsFirstRowFollowsFromItsGenesisLessByronsFees() {
        LedgerGenesis genesis = PublicNetwork.MAINNET.ledgerFiles().read();
        Row first = rows(PublicNetwork.MAINNET).get(209L);
        BigFraction activeSlots = activeSlots(PublicNetwork.MAINNET);
        long[] fitting = LongStream.range(0, 1_000)
                .map(retired -> genesis.supply() - first.utxo - first.fees - first.deposits - retired * POOL_DEPOSIT)
                .filter(reserves -> RewardPot.of(genesis.shelley(), reserves, 0, 0, activeSlots)
                                .toTreasury()
                        == first.treasury)
                .toArray();

        assertThat(fitting).containsExactly(13_888_022_852_926_644L);
        long byronsFees = fitting[0] - (genesis.supply() - funds(PublicNetwork.MAINNET));
        assertThat(byronsFees).isBetween(500_000_000_000L, 510_000_000_000L);
    }

    @ParameterizedTest
    @EnumSource(PublicNetwork.class)
    void theFirstNonceIsTheRecordedOne(PublicNetwork network) {
        JsonNode first = recorded(network, "nonces").get(0);

        assertThat(first.path("epoch_no").asLong())
                .isEqualTo(GENESES.get(network).network().timeline().shelleyEpoch());
        assertThat(Nonces.first(network.ledgerFiles().read().nonce()).epoch().hex())
                .isEqualTo(first.path("nonce").asText());
    }

    private static RewardPot largestPotWithin(long treasuryGain, long mostBlocks, LongFunction<RewardPot> byBlocks) {
        long blocks = 0;
        for (long step = Long.highestOneBit(mostBlocks); step > 0; step /= 2) {
            blocks += byBlocks.apply(blocks + step).toTreasury() <= treasuryGain ? step : 0;
        }
        return byBlocks.apply(blocks);
    }

    private static RewardPot potAfter(Row row, ProtocolParameters parameters, long blocks, BigFraction activeSlots) {
        return RewardPot.of(parameters, row.reserves, row.fees, blocks, activeSlots);
    }

    private static ProtocolParameters federated(PublicNetwork network, int percent) {
        Ratio share = new Ratio(BigInteger.valueOf(percent), BigInteger.valueOf(100));
        return network.ledgerFiles()
                .read()
                .shelley()
                .with(new ParameterUpdate(new TreeMap<>(Map.of(Parameter.DECENTRALISATION, ParameterValue.of(share)))));
    }

    private static BigFraction activeSlots(PublicNetwork network) {
        return RewardPot.exact(network.ledgerFiles().read().activeSlots())
                .multiply(GENESES.get(network).network().timeline().epochLength());
    }

    private static long funds(PublicNetwork network) {
        return GENESES.get(network).funds().stream()
                .mapToLong(fund -> fund.lovelace().longValueExact())
                .sum();
    }

    private static NavigableMap<Long, Row> rows(PublicNetwork network) {
        NavigableMap<Long, Row> rows = new TreeMap<>();
        for (JsonNode row : recorded(network, "pots")) {
            ToLongFunction<String> field = name -> row.required(name).asLong();
            rows.put(
                    field.applyAsLong("epoch_no"),
                    new Row(
                            field.applyAsLong("epoch_no"),
                            field.applyAsLong("treasury"),
                            field.applyAsLong("reserves"),
                            field.applyAsLong("fees"),
                            field.applyAsLong("deposits"),
                            field.applyAsLong("utxo")));
        }
        return rows;
    }

    private static JsonNode recorded(PublicNetwork network, String what) {
        return SharedChain.expected("../../ledger/recorded/" + network + "-" + what + ".json");
    }
}
