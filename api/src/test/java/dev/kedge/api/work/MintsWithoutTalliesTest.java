package dev.kedge.api.work;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.Position;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Until an upgrade has tallied an asset's mints they are counted one by one, but their transactions are not all looked up. */
class MintsWithoutTalliesTest {
    private static final int MINTS = 40;
    private static final AssetId TOKEN = asset(1, "a");

    @Test
    void theCountReadsNoTransactionAndTheLabelIsSoughtNewestFirst() {
        TestChain chain = new TestChain();
        for (int mint = 0; mint < MINTS; mint++) {
            chain.add(chain.tx()
                    .mint(Map.of(TOKEN, BigInteger.ONE))
                    .metadata(mint < MINTS - 2 ? MintTally.LABEL : BigInteger.ONE, hex("a0"))
                    .build());
        }
        long labelledSlot = chain.blocks().get(MINTS - 3).header().slot();
        try (TestIndex index = TestIndex.of(chain);
                Snapshots snapshots = Snapshots.single(index.url)) {
            index.execute("TRUNCATE mint_tally");
            snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                long id = snapshot.ids(List.of(TOKEN)).get(TOKEN);
                long before = transactionLookUps(snapshot);

                assertThat(MintRow.count(snapshot, id, snapshot.tip())).isEqualTo(MINTS);
                assertThat(transactionLookUps(snapshot)).isEqualTo(before);

                assertThat(MintRow.lastLabelled(snapshot, id, snapshot.tip())).contains(Position.firstOf(labelledSlot));
                assertThat(transactionLookUps(snapshot)).isEqualTo(before + 3);
                return id;
            });
        }
    }

    private static long transactionLookUps(Snapshot snapshot) {
        return snapshot.sql()
                .fetchSingle("SELECT seq_scan + idx_scan FROM pg_stat_xact_user_tables WHERE relname = 'tx'")
                .get(0, long.class);
    }
}
