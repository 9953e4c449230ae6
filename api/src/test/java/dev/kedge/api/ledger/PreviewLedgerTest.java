package dev.kedge.api.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.RewardRow;
import dev.kedge.store.ledger.StakeRow;
import dev.kedge.store.ledger.StoredAccount;
import dev.kedge.store.pool.Snapshots;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the ledger of the real preview blocks to what db-sync and a separate calculation recorded. */
class PreviewLedgerTest {
    private static final int LAST_EPOCH = 13;

    @Test
    void thePotsAreTheRecordedOnes() {
        Map<Long, EpochStart> epochs = read(Preview.index(), ledger -> ledger.all(Book.EPOCHS));
        assertThat(epochs).hasSize(1 + LAST_EPOCH);
        for (int epoch = 1; epoch <= LAST_EPOCH; epoch++) {
            JsonNode row = recorded("recorded/preview-pots.json").get(epoch - 1);
            Pots pots = epochs.get(row.path("epoch_no").asLong()).pots();
            assertThat(List.of(pots.treasury(), pots.reserves(), pots.fees(), pots.deposits(), pots.utxo()))
                    .as("epoch %d", epoch)
                    .isEqualTo(Stream.of("treasury", "reserves", "fees", "deposits", "utxo")
                            .map(pot -> row.path(pot).asLong())
                            .toList());
        }
    }

    @Test
    void theNoncesAreTheRecordedOnes() {
        Map<Long, Hash> expected = recorded("recorded/preview-nonces.json")
                .valueStream()
                .limit(1 + LAST_EPOCH)
                .collect(Collectors.toMap(
                        row -> row.path("epoch_no").asLong(),
                        row -> Hash.fromHex(row.path("nonce").asText())));
        assertThat(PreviewLedgerTest.<Map<Long, Hash>>read(Preview.index(), ledger -> ledger.nonces(expected.keySet())))
                .isEqualTo(expected);
    }

    @Test
    void everyStakeIsTheRecordedOne() {
        List<StakeRow> rows = read(Preview.index(), ledger -> all(StakeRow.all(ledger), Direction.ASCENDING));
        assertThat(rows.stream()
                        .filter(row -> row.epoch() < LAST_EPOCH)
                        .map(row -> row.epoch() + " " + Address.reward(row.account(), 0) + " "
                                + Bech32.encode(row.pool().hash(), "pool") + " " + row.lovelace()))
                .containsExactlyInAnyOrderElementsOf(accounts("stakes", "pool"));
    }

    @Test
    void everyRewardIsTheRecordedOne() {
        List<RewardRow> rows = read(Preview.index(), ledger -> all(RewardRow.all(ledger), Direction.ASCENDING));
        // Before the recorded epochs there is only the deposit of a pool that retired.
        assertThat(rows.get(0))
                .extracting(RewardRow::epoch, RewardRow::type, RewardRow::lovelace)
                .containsExactly(9L, RewardType.REFUND, 500_000_000L);
        assertThat(rows.stream()
                        .skip(1)
                        .map(row -> row.epoch() + " " + Address.reward(row.account(), 0) + " " + row.type() + " "
                                + row.lovelace()))
                .containsExactlyInAnyOrderElementsOf(accounts("rewards", "type"));
    }

    @ParameterizedTest
    @EnumSource(Direction.class)
    void theRowsOfAnAccountOrAPoolAreThoseOfTheWholeListThatNameIt(Direction direction) {
        read(Preview.index(), ledger -> {
            List<StakeRow> stakes = all(StakeRow.all(ledger), direction);
            List<RewardRow> rewards = all(RewardRow.all(ledger), direction);
            assertThat(rewards)
                    .extracting(RewardRow::key)
                    .isSortedAccordingTo(direction.of(Comparator.<RowKey>naturalOrder()));
            for (StoredAccount account : StoredAccount.find(
                    ledger, rewards.stream().limit(9).map(RewardRow::account).toList())) {
                assertThat(all(StakeRow.ofAccounts(ledger, List.of(account)), direction))
                        .isEqualTo(stakes.stream()
                                .filter(row -> row.account().equals(account.credential()))
                                .toList());
                List<RewardRow> own = rewards.stream()
                        .filter(row -> row.account().equals(account.credential()))
                        .toList();
                assertThat(all(RewardRow.ofAccounts(ledger, List.of(account)), direction))
                        .isEqualTo(own);
                assertThat(account.credited(ledger))
                        .isEqualTo(own.stream().mapToLong(RewardRow::lovelace).sum());
            }
            Map<Credential, Pool> pools = ledger.some(
                    Book.POOLS, rewards.stream().limit(20).map(RewardRow::pool).toList());
            assertThat(all(StakeRow.ofPools(ledger, pools.values()), direction))
                    .isNotEmpty()
                    .isEqualTo(stakes.stream()
                            .filter(row -> pools.containsKey(row.pool()))
                            .toList());
            assertThat(all(RewardRow.ofPools(ledger, pools.values()), direction))
                    .isEqualTo(rewards.stream()
                            .filter(row -> pools.containsKey(row.pool()))
                            .toList());
            return pools;
        });
    }

    /** Reads a few entries at a time, so that reads end in the middle of epochs. */
    private static <R extends Row> List<R> all(RowSource<R> source, Direction direction) {
        List<R> rows = new ArrayList<>();
        for (RangeScan<R> pass = new RangeScan<>(source, Range.ALL, direction); pass.hasMore(); ) {
            rows.addAll(pass.read(23));
        }
        return rows;
    }

    private static List<String> accounts(String list, String third) {
        return recorded("preview-accounts.json")
                .path(list)
                .valueStream()
                .map(row -> Stream.of("epoch", "account", third, "lovelace")
                        .map(field -> row.path(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static JsonNode recorded(String file) {
        return SharedChain.expected("../../ledger/" + file);
    }

    private static <T> T read(TestWriter index, Function<LedgerAt, T> question) {
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            return snapshots.readUnfinished(snapshot -> question.apply(LedgerAt.of(snapshot, snapshot.tip())));
        }
    }
}
