package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.*;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Certificates, accounts, proposals and votes, in words. The bech32 spellings of zero hashes are CIP-129's own examples. */
class GovernanceTest extends OnTestChain {
    private static final String ZERO = "581c" + "00".repeat(28);
    private static final String ANCHOR = "826175" + "5820" + "11".repeat(32);
    private static final String HOT = "cc_hot1qgqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqvcdjk7";
    private static final String COLD = "cc_cold1zvqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq6kflvs";
    private static final String DREP = "drep1ygqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq7vlc9n";
    private static final String ACTION = "gov_action1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqpzklpgpf";

    /** Its certificates name pools and DReps that are not registered, which a ledger would pass over. */
    GovernanceTest() {
        super(TestChain.withoutLedger());
    }

    @Test
    void eachKindOfCertificateHasItsTypeAndFields() {
        String staker = key(1).toString();
        String relays = "83" + "8400190bb9447f00000150b80d0120000000000000000001000000" + "8301f66161" + "82026162";
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put("8200" + staker, "/type=stake_registration /stakeAddress=" + reward(1));
        expected.put("8307" + staker + "05", "/type=stake_registration /deposit=5");
        expected.put("8308" + staker + "05", "/type=stake_deregistration /refund=5");
        expected.put(
                "8a03" + ZERO + "5820" + "22".repeat(32) + "0102d81e82031864581d"
                        + reward(2).hex() + "81581c" + hash(3) + relays + ANCHOR,
                "/type=pool_registration /margin=3/100 /owners/0=" + reward(3)
                        + " /relays/0/ipv4=127.0.0.1 /relays/0/ipv6=2001:db8:0:0:0:0:0:1"
                        + " /relays/0/port=3001 /relays/1/dns=a /relays/2/dnsSrv=b /metadata/url=u");
        expected.put("8304" + ZERO + "09", "/type=pool_retirement /epoch=9");
        expected.put(
                "8405" + ZERO + "581c" + hash(4) + "5820" + "22".repeat(32),
                "/type=genesis_delegation /genesisDelegation/delegateKeyHash=" + hash(4));
        expected.put(
                "82068201a1" + staker + "24",
                "/instantRewards/from=treasury /instantRewards/rewards/" + reward(1) + "=-5");
        expected.put("8206820007", "/type=instant_rewards /instantRewards/from=reserves /instantRewards/toOtherPot=7");
        expected.put("8309" + staker + "8200" + ZERO, "/type=vote_delegation /drep=" + DREP);
        expected.put("840a" + staker + ZERO + "8102", "/type=stake_vote_delegation /drep=abstain");
        expected.put("840b" + staker + ZERO + "05", "/type=stake_registration_delegation /deposit=5");
        expected.put(
                "840c" + staker + "8103" + "05", "/type=vote_registration_delegation /drep=no_confidence /deposit=5");
        expected.put("850d" + staker + ZERO + "8102" + "05", "/type=stake_vote_registration_delegation /deposit=5");
        expected.put(
                "830e8201" + ZERO + "8200" + ZERO,
                "/type=committee_hot_authorization /committeeCold=" + COLD + " /committeeHot=" + HOT);
        expected.put("830f8201" + ZERO + ANCHOR, "/type=committee_resignation /anchor/url=u");
        expected.put(
                "84108200" + ZERO + "06" + ANCHOR,
                "/type=drep_registration /drep=" + DREP + " /deposit=6 /anchor/hash=" + "11".repeat(32));
        expected.put("83118200" + ZERO + "06", "/type=drep_retirement /refund=6");
        expected.put("83128200" + ZERO + ANCHOR, "/type=drep_update /anchor/url=u");
        TxBuilder all = chain.tx();
        expected.keySet().forEach(cbor -> all.certificate(hex(cbor)));
        ForgedTx tx = add(all);
        add(new TxBuilder()
                .collateral(chain.fund())
                .certificate(hex("8200" + staker))
                .failed());

        List<JsonNode> listed = http.walk("/v1/certificates?limit=7");
        assertThat(http.get("/v1/transactions/" + tx.hash()).ok().get("certificates"))
                .containsExactlyElementsOf(listed);
        assertThat(Http.texts(listed, "/cbor")).containsExactlyElementsOf(expected.keySet());
        listed.forEach(item -> assertHas(item, expected.get(item.get("cbor").asText())));
        assertThat(http.walk("/v1/certificates?type=stake_registration,drep_update", "/index"))
                .containsExactly("0", "1", "17");
        assertThat(http.walk("/v1/certificates?type=pool_registration&credential=" + reward(3), "/index"))
                .containsExactly("3");
    }

    @Test
    void anAccountFollowsItsCertificatesAndOutputs() {
        add(chain.tx().pay(base(2, 1), 7).pay(enterprise(1), 100));
        add(chain.tx().certificate(hex("850d" + key(1) + ZERO + "8200" + ZERO + "05")));
        add(chain.tx().certificate(hex("8308" + key(1) + "05")));
        String account = "/v1/accounts/" + reward(1);
        String pool = Bech32.encode(new byte[28], "pool");
        String[] fields = {"/registered", "/pool", "/drep", "/lovelace", "/rewards"};

        assertThat(at(http.get(account + "?until=0").ok(), fields))
                .containsExactly("false", "null", "null", "7", "null");
        assertThat(at(http.get(account + "?until=1").ok(), fields)).containsExactly("true", pool, DREP, "7", "null");
        assertThat(at(http.get(account).ok(), fields)).containsExactly("false", "null", "null", "7", "null");
        assertThat(at(
                        under("{hide: {credentials: [" + pool + "]}}")
                                .get(account + "?until=1")
                                .ok(),
                        fields))
                .containsExactly("true", "null", "null", "7", "null");
        assertThat(Stream.of(hash(1), base(2, 1))
                        .map(other -> http.get("/v1/accounts/" + other).status()))
                .containsOnly(400);
    }

    @Test
    void eachKindOfProposalIsDecoded() {
        String previous = "825820" + "33".repeat(32) + "01";
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put(
                "8400" + previous + "a4" + "00182c" + "12a102820120" + "14820506" + "1821d81e820f01" + ZERO,
                "/type=parameter_change /previousAction=" + "33".repeat(32)
                        + "#1 /parameters/txFeePerByte=44 /parameters/costModels/PlutusV3=[1,-1]"
                        + " /parameters/maxTxExecutionUnits/steps=6 /parameters/minFeeRefScriptCostPerByte=15/1 /guardrailsScript="
                        + "00".repeat(28));
        expected.put("8301f6820b00", "/type=hard_fork /protocolVersion=11.0");
        expected.put(
                "8302a1581d" + reward(8).hex() + "09f6",
                "/type=treasury_withdrawals /withdrawals/0/address=" + reward(8) + " /withdrawals/0/lovelace=9");
        expected.put("8203f6", "/type=no_confidence");
        expected.put(
                "8504f6d90102818201" + ZERO + "a18201" + ZERO + "1864d81e820203",
                "/type=update_committee /committee/removed/0=" + COLD + " /committee/added/" + COLD
                        + "=100 /committee/threshold=2/3");
        expected.put("8305f682" + ANCHOR + "f6", "/type=new_constitution /constitution/url=u");
        expected.put("8106", "/type=info /deposit=10 /returnAddress=" + reward(7) + " /anchor/url=u");
        TxBuilder all = chain.tx().field(22, hex("03"));
        expected.keySet().forEach(action -> all.item(20, proposal(action)));

        JsonNode tx = http.get("/v1/transactions/" + add(all).hash()).ok();
        assertThat(at(tx, "/deposit", "/donation")).containsExactly("70", "3");
        Iterator<String> each = expected.values().iterator();
        assertThat(tx.get("proposals"))
                .hasSameSizeAs(expected.values())
                .allSatisfy(proposal -> assertHas(proposal, each.next()));
    }

    @Test
    void payeesHaveAProposalInTheirHistoryOnlyWhenItIsNamed() {
        List<String> before = http.walk("/v1/credentials", "/credential");
        ForgedTx proposed =
                add(chain.tx().item(20, proposal("8302a1581d" + reward(8).hex() + "09f6")));
        assertThat(http.walk("/v1/credentials", "/credential")).isEqualTo(before);
        add(chain.tx().pay(base(1, 8), 1));

        String both = "/v1/transactions?limit=1&address=" + reward(7) + "," + reward(8);
        assertThat(http.walk(both, "/relations/0")).containsExactly("output");
        assertThat(http.walk(both + "&relation=proposal,output", "/relations/0"))
                .containsExactly("proposal", "output");
        assertThat(under("{allow: {credentials: [" + reward(8) + "]}}").walk(both + "&relation=proposal"))
                .hasSize(1);

        Http hiding = under("{hide: {credentials: [" + reward(7) + ", " + reward(8) + "]}}");
        assertThat(hiding.walk(both + "&relation=proposal")).isEmpty();
        assertThat(hiding.get("/v1/transactions/" + proposed.hash())
                        .ok()
                        .get("proposals")
                        .toString())
                .contains("treasury")
                .doesNotContain("stake_test");
        undo(2);
        assertThat(http.walk(both + "&relation=proposal")).isEmpty();
    }

    @Test
    void theReportedProposalsAccountForTheirLovelace() {
        try (TestIndex reported = TestIndex.ofCase("proposals.hex")) {
            JsonNode tx = reported.http()
                    .get("/v1/transactions/6e8ecadebfb3d925be5a0d0d5139c8f60e70f4a2c9058e185529ac0dd2104d55")
                    .ok();
            assertThat(at(tx, "/deposit", "/donation")).containsExactly("200000000000", "3000000");
            assertThat(Http.texts(tx.get("proposals"), "/deposit")).containsExactly("100000000000", "100000000000");
            assertThat(tx.get("proposals").findValuesAsText("lovelace")).containsExactly("7000000");
            assertThat(sum(tx.get("inputs"))
                            - sum(tx.get("outputs"))
                            - tx.get("fee").asLong())
                    .isEqualTo(200_003_000_000L);
        }
    }

    @Test
    void votesAreFoundByVoterAndByAction() {
        String action = "825820" + "00".repeat(32);
        ForgedTx tx = add(chain.tx()
                .field(
                        19,
                        hex("a2" + "8200" + ZERO + "a1" + action + "11" + "8201" + ANCHOR + "8202" + ZERO + "a2"
                                + action + "11" + "8200f6" + action + "01" + "8202f6")));

        List<JsonNode> all = http.walk("/v1/votes?limit=2");
        assertThat(http.get("/v1/transactions/" + tx.hash()).ok().get("votes")).containsExactlyElementsOf(all);
        assertHas(all.get(0), "/voter=" + HOT + " /role=committee /actionId=" + ACTION + " /choice=yes /anchor/url=u");
        assertThat(http.walk("/v1/votes?action=" + ACTION, "/choice")).containsExactly("yes", "no");
        assertThat(http.walk("/v1/votes?voter=" + DREP, "/choice")).containsExactly("no", "abstain");
        assertThat(http.walk("/v1/votes?voter=" + DREP + "&action=" + "00".repeat(32) + "%231", "/choice"))
                .containsExactly("abstain");
        assertThat(http.walk("/v1/votes?voter=" + all.get(1).get("credential").asText()))
                .isEqualTo(all);
    }

    private static byte[] proposal(String action) {
        return hex("840a581d" + reward(7).hex() + action + ANCHOR);
    }

    private static long sum(JsonNode outputs) {
        return outputs.valueStream()
                .mapToLong(output -> output.get("lovelace").asLong())
                .sum();
    }

    /** Takes pairs of a JSON pointer and its text. */
    private static void assertHas(JsonNode item, String facts) {
        for (String fact : facts.split(" ", -1)) {
            String[] sides = fact.split("=", 2);
            assertThat(at(item, sides[0])).as("%s of %s", sides[0], item).containsExactly(sides[1]);
        }
    }
}
