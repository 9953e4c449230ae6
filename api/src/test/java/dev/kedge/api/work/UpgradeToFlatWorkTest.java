package dev.kedge.api.work;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.ledger.NumberedParameters;
import dev.kedge.cardano.ledger.ProtocolParameters;
import dev.kedge.store.sql.Sessions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/**
 * Until an upgrade has filled the tallies and built the B-trees, each route works its answer out the long way. So the answers before it
 * are also a check on those that come from the stored rows.
 */
class UpgradeToFlatWorkTest {
    private static final long A_FEW_BLOCKS = 400_000;

    /** Leaves the index as the migration leaves one of version 2. */
    private static final String AS_MIGRATED = """
            TRUNCATE block_tally, mint_tally, reward_tally, guardrail_use, dex_event, projected_nft, script_policy;
            DELETE FROM holding_output WHERE key_id < 0;
            UPDATE holding_output SET address_id = NULL, payment_id = NULL, stake_id = NULL;
            UPDATE holding SET oldest_position = NULL, oldest_index = NULL, newest_position = NULL, newest_index = NULL;
            UPDATE holding_window SET ends_from = slot, has_ends = false;
            INSERT INTO backfill SELECT name, min(position), max(position) FROM tx,
                unnest(ARRAY['dex_events', 'guardrails', 'held_outputs', 'keys', 'mint_tallies', 'projected_nfts', 'reward_tallies', 'script_policies']) name GROUP BY name;
            INSERT INTO pending_index SELECT indexname, substring(indexdef FROM ' (ON .*)') FROM pg_indexes
            WHERE indexname ~ '^(history_run_relations|address_stake|holding_output_(address|payment|stake))_read$';
            DROP INDEX history_run_relations_read, address_stake_read,
                holding_output_address_read, holding_output_payment_read, holding_output_stake_read""";

    @Test
    void everyRouteAnswersTheSameBeforeAndAfterItThoughBlocksArriveMeanwhile() throws Exception {
        BusyChain chain = new BusyChain(1);
        int stored = chain.blocks.size() - 10;
        try (TestIndex index = new TestIndex();
                TestIndex fresh = new TestIndex();
                TestLedger node = new TestLedger()) {
            chain.blocks.forEach(block -> node.add(block, NumberedParameters.conway(), Map.of()));
            for (TestIndex each : List.of(index, fresh)) {
                each.writer().startAtGenesis(chain.genesis, false);
                each.writer().store(ProtocolParameters.decode(chain.busyEpoch, NumberedParameters.conway()));
            }
            fresh.append(chain.blocks);
            index.append(chain.blocks.subList(0, stored)).closeWriter();
            index.execute(AS_MIGRATED);
            index.writer().upgrade().advance(A_FEW_BLOCKS);
            index.append(chain.blocks.subList(stored, chain.blocks.size()));
            index.execute("TRUNCATE block_tally");
            assertThat(index.backfills()).hasSize(8);

            Http upgrading = index.http(node.settings(Duration.ofMinutes(1)), null);
            Http expected = fresh.http(node.settings(Duration.ofMinutes(1)), null);
            SoftAssertions softly = new SoftAssertions();
            for (Case request : WorkTest.cases(chain)) {
                if (!request.name().matches(".*/(tip|metrics|health)")) {
                    softly.assertThat(answer(upgrading, request))
                            .as(request.name())
                            .isEqualTo(answer(expected, request));
                }
            }
            softly.assertAll();

            index.writer().upgrade().finish(A_FEW_BLOCKS);
            assertThat(index.tables()).isEqualTo(fresh.tables());
            assertThat(heldOutputs(index)).isEqualTo(heldOutputs(fresh));
            index.assertSound();
        }
    }

    private static JsonNode answer(Http http, Case request) {
        return request.prepare().apply(http).apply(http).body();
    }

    /** With those that were spent within the last k blocks, which the digests of the tables leave out. */
    private static List<String> heldOutputs(TestIndex index) {
        return Sessions.read(
                index.url,
                sql -> sql.fetch("SELECT listed::text FROM holding_output listed ORDER BY 1")
                        .getValues(0, String.class));
    }
}
