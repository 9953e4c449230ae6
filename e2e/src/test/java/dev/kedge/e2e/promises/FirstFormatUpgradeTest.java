package dev.kedge.e2e.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.store.migration.Migrations;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an index of the first format lacks, and how it gets it. */
class FirstFormatUpgradeTest extends OnAStoredIndex {
    FirstFormatUpgradeTest() throws IOException {
        super(Release.all().get(0));
    }

    @Test
    void newFieldsAreNullAndNewListsNotReadyUntilFilledAndProducersUntilTheFilesAreImported() throws Exception {
        Migrations.apply(index.url);
        assertThat(index.http().get("/v1/datums/" + "00".repeat(32)).code()).isEqualTo("not_ready");
        String policy = "policy=" + RecordRelease.NAMED_IN_HEX.policy();
        List<String> needFilling = List.of(
                "holdings?" + policy,
                "certificates",
                "utxos?scriptHash=" + "00".repeat(28),
                "votes?action=" + "00".repeat(33));
        assertThat(needFilling)
                .allSatisfy(list ->
                        assertThat(index.http().get("/v1/" + list).code()).isEqualTo("not_ready"));
        assertThat(index.http().walk("/v1/blocks", "/fees")).containsOnly("null");

        kedge("upgrade", "--node-config", release.config()).succeed();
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
        assertThat(kedge("upgrade", "--node-config", release.config()).succeed())
                .doesNotContain("--node-config");
        kedge("verify").succeed();
    }
}
