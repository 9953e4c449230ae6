package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.indexer.support.Tables;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.store.sql.SessionLock;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an index of the first format lacks, and how it gets it. */
class FirstFormatUpgradeTest extends OnAStoredIndex {
    private static final Genesis.Fund STRANGERS_FUND = new Genesis.Fund(TestChain.base(8, 5), BigInteger.TEN);

    FirstFormatUpgradeTest() throws IOException {
        super(Release.all().get(0));
    }

    @Test
    void producersAreNullUntilTheFilesAreImported() throws Exception {
        String policy = "policy=" + RecordRelease.NAMED_IN_HEX.policy();
        index.upgrade(NodeConfig.read(release.config()));
        assertThat(index.http().walk("/v1/blocks", "/producer")).containsOnly("null");
        assertThat(index.http().get("/api/v0/blocks/1").body().get("message").asText())
                .contains("kedge import");
        try (TestIndex fresh = new TestIndex()) {
            fresh.importFiles(NodeConfig.read(release.config()), false, 1 << 20, release.unpackBlocks(folder));
            assertThat(List.of("holdings?" + policy, "certificates", "votes", "movements", "assets?include=token"))
                    .allSatisfy(list -> assertThat(index.http().walk("/v1/" + list))
                            .isEqualTo(fresh.http().walk("/v1/" + list)));
            assertThat(index.http().walk("/v1/blocks", "/output"))
                    .isEqualTo(fresh.http().walk("/v1/blocks", "/output"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void fundsThatItPassedOverAreAddedWithTheUpgradeOrLater(boolean later) throws IOException {
        Genesis stored = NodeConfig.read(release.config());
        List<Genesis.Fund> funds = new ArrayList<>(stored.funds());
        funds.add(1, new Genesis.Fund(TestChain.base(8, 5), BigInteger.TEN));
        Genesis whole = new Genesis(stored.network(), funds, stored.staking(), stored.parameters(), stored.ledger());
        String balance = "/v1/balance?address=" + TestChain.base(8, 5);
        if (later) {
            index.upgrade(null);
            assertThat(index.http().get(balance).ok().get("lovelace").asText()).isEqualTo("0");
        }

        index.upgrade(whole);

        assertThat(index.http().get(balance).ok().get("lovelace").asText()).isEqualTo("10");
        try (TestIndex fresh = new TestIndex()) {
            Path blocks = release.unpackBlocks(folder);
            List.of(index, fresh).forEach(each -> each.importFiles(whole, false, 1 << 20, blocks));
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
    }

    @Test
    void filesThatLackAStoredFundAreRefused() throws IOException {
        Genesis right = NodeConfig.read(release.config());
        Map<String, String> before = Tables.rowsOf(index.url);
        List<Genesis.Fund> funds = new ArrayList<>(right.funds());
        Genesis.Fund lacking = funds.set(funds.size() - 1, STRANGERS_FUND);

        assertThatThrownBy(() -> index.upgrade(new Genesis(right.network(), funds)))
                .hasMessageContainingAll(lacking.address().toString(), "Nothing was changed", "--node-config");
        assertThat(Tables.rowsOf(index.url)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFundsOfAnAbandonedUpgradeAreNotKept(boolean withTheRightFiles) throws Exception {
        Genesis right = NodeConfig.read(release.config());
        List<Genesis.Fund> funds = new ArrayList<>(right.funds());
        funds.add(STRANGERS_FUND);
        try (Connection olderWriter = index.url.connect()) {
            assertThat(SessionLock.WRITER.take(olderWriter, Duration.ZERO)).isTrue();
            try (RunningUpgrade abandoned = new RunningUpgrade(index.url, new Genesis(right.network(), funds))) {
                eventually(() -> RunningUpgrade.isKBelowTheTip(index.url));
            }
        }

        index.upgrade(withTheRightFiles ? right : null);

        assertThat(index.http()
                        .get("/v1/balance?address=" + STRANGERS_FUND.address())
                        .ok()
                        .get("lovelace")
                        .asText())
                .isEqualTo("0");
    }

    @Test
    void aMissingLastTransactionStopsTheUpgrade() {
        index.execute("DELETE FROM tx_cbor WHERE position = (SELECT max(position) FROM tx_cbor)");
        Map<String, String> before = Tables.rowsOf(index.url);

        assertThatThrownBy(() -> index.upgrade(null))
                .hasMessageContainingAll("one of its transactions is not stored", "Nothing was changed");
        assertThat(Tables.rowsOf(index.url)).isEqualTo(before);
    }

    @Test
    void upgradeRepairsWhatTheReleaseStoredWrongly() {
        assertThat(kedge("status").exitStatus()).isOne();
        assertThat(kedge("upgrade").succeed()).contains("Add --node-config once", "up to date");
        assertThat(index.http()
                        .get("/v1/assets/" + RecordRelease.NAMED_IN_HEX)
                        .ok()
                        .at("/metadata/json")
                        .asInt())
                .isOne();
        assertThat(delegation("/delegation/drep/address", RecordRelease.LOST_ITS_DREP)
                        .get("drep")
                        .isNull())
                .isTrue();
        // The release's genesis files have too few parameters for a ledger.
        assertThat(kedge("upgrade", "--node-config", release.config()).succeed())
                .doesNotContain("Add --node-config once")
                .contains("The ledger cannot use this network's genesis files", "protocolParams");
        assertThat(kedge("upgrade", "--node-config", release.config()).succeed())
                .doesNotContain("--node-config", "replaying");
        kedge("verify").succeed();
    }
}
