package dev.kedge.api.node;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RewardsTest extends WithANode {
    private static final Credential STAKER = TestChain.key(2);
    private static final Address ACCOUNT = TestChain.reward(2);
    private static final String V1 = "/v1/accounts/" + ACCOUNT;
    private static final String BLOCKFROST = "/api/v0/accounts/" + ACCOUNT;

    @BeforeEach
    void anAccountWithRewards() {
        add(
                Map.of(STAKER, 70L),
                chain.tx()
                        .pay(TestChain.base(1, 2), 1_000)
                        .certificate(TestChain.hex("8200" + STAKER))
                        .certificate(TestChain.hex(
                                "840a" + STAKER + "581c" + TestChain.key(3).hashHex() + "8102"))
                        .certificate(TestChain.hex("82068200a1" + STAKER + "05"))
                        .certificate(TestChain.hex("82068201a1" + STAKER + "06"))
                        .withdraw(ACCOUNT, 9)
                        .build(),
                chain.tx()
                        .collateral(chain.fund())
                        .withdraw(ACCOUNT, 400)
                        .failed()
                        .build());
    }

    @Test
    void blockfrostsAccountAddsTheNodesRewardsToTheIndexsSums() throws IOException {
        assertThat(http.get(BLOCKFROST).ok()).isEqualTo(new ObjectMapper().readTree("""
                {"stake_address": "%s", "active": true, "registered": true, "active_epoch": 0, "controlled_amount": "1070",
                 "rewards_sum": "79", "withdrawals_sum": "9", "reserves_sum": "5", "treasury_sum": "6", "withdrawable_amount": "70",
                 "pool_id": "%s", "drep_id": "drep_always_abstain"}
                """.formatted(
                                ACCOUNT, CredentialSpelling.spell(TestChain.key(3), CredentialSpelling.Role.POOL))));
        assertThat(http.get("/api/v0/accounts/" + TestChain.reward(9)).status()).isEqualTo(404);
        assertThat(rewards(http, "/v1/accounts/" + TestChain.reward(9))).isEqualTo("0");
    }

    @Test
    void rewardsAreAsOfTheAnswersBlockWhereverTheNodeIs() {
        ForgedBlock withdrawal = node.add(
                chain.add(chain.tx()
                        .withdraw(ACCOUNT, 70)
                        .pay(TestChain.base(1, 2), 70)
                        .build()),
                NumberedParameters.conway(),
                Map.of(STAKER, 0L));
        assertThat(http.get(BLOCKFROST).ok().get("controlled_amount").asText()).isEqualTo("1070");
        index.append(withdrawal);
        assertThat(http.get(BLOCKFROST).ok().get("controlled_amount").asText()).isEqualTo("1070");
        assertThat(List.of(rewards(http, V1), rewards(http, V1 + "?confirmations=1")))
                .containsExactly("0", "70");

        node.oldestSlot = withdrawal.header().slot();
        assertThat(rewards(http, V1 + "?confirmations=1")).isNull();
        node.oldestSlot = Long.MAX_VALUE;
        assertFails(http.get(BLOCKFROST), 503, "too far behind");
    }

    @Test
    void aNodeThatLacksTheBlockIsWaitedForAndThenAnError() {
        ForgedBlock next = chain.add();
        index.append(next);
        assertFails(
                http.get(V1), 503, "cannot answer for block " + next.header().hash());
        node.relay.script().stall(true);
        CompletableFuture<Http.Answer> waiting = http.getLater(V1);
        node.add(next, NumberedParameters.conway(), Map.of(STAKER, 71L));
        node.relay.script().stall(false);
        assertThat(waiting.join().ok().get("rewards").asText()).isEqualTo("71");
    }

    @Test
    void withNoNodeV1GivesNullAndBlockfrostSaysWhy() {
        assertThat(rewards(index.http(), V1)).isNull();
        assertFails(index.http().get(BLOCKFROST), 501, "--node-socket");
    }

    @Test
    void aHiddenAccountIsLikeAnUnknownOne() {
        Http guarded = index.http(node.settings(AMPLE), "anonymous: {hide: {credentials: [" + ACCOUNT + "]}}");
        assertThat(rewards(guarded, V1)).isEqualTo("0");
        assertThat(guarded.get(BLOCKFROST).status()).isEqualTo(404);
    }

    @Test
    void requestsThatWaitForTheNodeHoldNoDatabaseConnection() {
        int before = node.relay.script().connections();
        node.relay.script().stall(true);
        List<CompletableFuture<Http.Answer>> waiting = Stream.of(V1, BLOCKFROST, "/v1/parameters")
                .flatMap(path -> Stream.generate(() -> http.getLater(path)).limit(TestIndex.CONNECTIONS))
                .toList();
        eventually(() -> node.relay.script().connections() == before + waiting.size());
        assertThat(http.get("/v1/blocks").ok().get("items")).hasSize(1);
        assertThat(waiting).noneMatch(CompletableFuture::isDone);
        node.relay.script().stall(false);
        waiting.forEach(answer -> answer.join().ok());
    }

    private static String rewards(Http from, String path) {
        return from.get(path).ok().get("rewards").textValue();
    }
}
