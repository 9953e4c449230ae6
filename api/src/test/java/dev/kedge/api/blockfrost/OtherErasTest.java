package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.ledger.rules.EraStory;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The eras and protocol versions that the preview blocks lack. */
class OtherErasTest {
    @Test
    void byronHasNoParametersAndShelleyNoneOfScripts() {
        try (TestIndex index = EraStory.ofShelley().writeTo(new TestIndex())) {
            Http http = index.http();
            assertThat(http.get("/api/v0/epochs/0/parameters").status()).isEqualTo(404);
            assertThat(http.get("/api/v0/epochs/0/stakes").ok()).isEmpty();
            assertThat(http.get("/api/v0/epochs/0").ok().get("active_stake").isNull())
                    .isTrue();
            JsonNode shelley = http.get("/api/v0/epochs/2/parameters").ok();
            assertThat(Stream.of("min_utxo", "extra_entropy")
                            .map(name -> shelley.get(name).textValue()))
                    .containsExactly("1000000", EraStory.ENTROPY.hex());
            assertThat(Stream.of(
                            "cost_models", "price_mem", "max_tx_ex_mem", "collateral_percent", "coins_per_utxo_size"))
                    .allMatch(name -> shelley.get(name).isNull());

            index.rollBackTo(EraStory.ofShelley().blocks().get(0).header().hash());
            assertThat(http.get("/api/v0/pools/extended").ok()).isEmpty();
            assertThat(http.get("/api/v0/network").body().path("message").asText())
                    .contains("still in Byron");
        }
    }

    @Test
    void anInstantRewardIsInTheBalanceAndTheStakeButIsNoPoolsReward() {
        try (TestIndex index = EraStory.ofShelley().writeTo(new TestIndex())) {
            Http http = index.http();
            String account = "/api/v0/accounts/" + reward(3);
            JsonNode summary = http.get(account).ok();
            assertThat(Stream.of("reserves_sum", "rewards_sum", "withdrawable_amount", "controlled_amount")
                            .map(name -> summary.get(name).asText()))
                    .containsExactly("70", "70", "70", "1070");
            assertThat(Http.texts(http.get(account + "/mirs").ok(), "/amount")).containsExactly("70");
            assertThat(http.get(account + "/rewards").ok()).isEmpty();
            assertThat(Http.texts(http.get(account + "/history").ok(), "/amount"))
                    .containsExactly("1070");
            assertThat(http.get("/api/v0/network").ok().at("/stake/live").asText())
                    .isEqualTo("1070");
        }
    }

    @Test
    void theLedgerKnowsWhenAPrivateNetworkReachedVersion10() {
        try (TestIndex index = EraStory.intoVersion10().writeTo(new TestIndex())) {
            Http http = index.http();
            assertThat(Stream.of(3, 4)
                            .map(staker -> http.get("/api/v0/accounts/" + reward(staker))
                                    .ok()
                                    .get("drep_id")
                                    .textValue()))
                    .containsExactly(null, CredentialSpelling.spell(key(13), CredentialSpelling.Role.DREP));
            assertThat(Stream.of(3, 4)
                            .map(staker -> http.post(
                                            "/delegation/drep/address",
                                            Map.of(
                                                    "address",
                                                    reward(staker).toString(),
                                                    "until",
                                                    Map.of("absoluteSlot", 1_000)))
                                    .ok()
                                    .get("drep")
                                    .textValue()))
                    .containsExactly(null, key(13).toString());
        }
    }

    @Test
    void aProposalIsFoundUnderEitherIdOnAChainThatBeganBeforeConway() {
        EraStory story = EraStory.intoVersion10();
        Hash proposer = story.genesis()
                .network()
                .blockReader()
                .read(Span.of(story.blocks().get(1).cbor()))
                .transactions()
                .get(0)
                .hash();
        try (TestIndex index = story.writeTo(new TestIndex())) {
            assertThat(Stream.of(
                                    proposer + "/0",
                                    new ActionId(proposer, 0).bech32() + "/metadata",
                                    proposer + "/1",
                                    "gov_action1x")
                            .map(path -> index.http()
                                    .get("/api/v0/governance/proposals/" + path)
                                    .status()))
                    .containsExactly(200, 200, 404, 400);
        }
    }
}
