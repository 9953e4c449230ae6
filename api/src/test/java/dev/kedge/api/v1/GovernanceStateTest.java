package dev.kedge.api.v1;

import static dev.kedge.indexer.support.GovernedChain.IDLE;
import static dev.kedge.indexer.support.GovernedChain.LARGE;
import static dev.kedge.indexer.support.GovernedChain.LEAVING;
import static dev.kedge.indexer.support.GovernedChain.SCRIPT;
import static dev.kedge.indexer.support.GovernedChain.startOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.support.GovernanceTxs;
import dev.kedge.indexer.support.GovernedChain;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.ledger.model.Ballot;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** DReps, proposals and the committee on a {@link GovernedChain}. Each figure is worked out from that class's table, and not by the ledger. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GovernanceStateTest {
    private static final String OUTCOME = "/status /ratifiedEpoch /enactedEpoch /expiredEpoch /droppedEpoch";

    private final GovernedChain governed = new GovernedChain();
    private final TestIndex index = governed.chain.writeTo(new TestIndex());
    private final Http http = index.http();

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void aDrepsPowerIsThatOfTheEpochsStart() {
        assertThat(drep(LARGE, endOf(0), "/status /votingPower /deposit /anchor/url /firstSeen/block/height"))
                .isEqualTo("active 0 500000000 https://example.invalid/large 1");
        assertThat(drep(LARGE, startOf(1), "/votingPower")).isEqualTo("1000000000");
        assertThat(drep(LEAVING, startOf(2), "/status /votingPower /deposit /expiresAfter"))
                .isEqualTo("active 7000000 500000000 4");
        assertThat(drep(LEAVING, endOf(2), "/status /votingPower /deposit /expiresAfter"))
                .isEqualTo("retired 0 0 null");
        assertThat(http.get("/v1/dreps/" + id(LARGE) + "?until=0").code()).isEqualTo("not_found");
    }

    /** Epochs 1 and 4 start with nothing to vote on. */
    @Test
    void aDormantEpochDelaysADrepsExpiryAtOnce() {
        assertThat(LongStream.of(endOf(0), startOf(1), endOf(3), startOf(4), endOf(5), startOf(6))
                        .mapToObj(height -> drep(IDLE, height, "/status /expiresAfter /votingPower")))
                .containsExactly(
                        "active 3 0",
                        "active 4 30000000",
                        "active 4 30000000",
                        "active 5 30000000",
                        "active 5 30000000",
                        "inactive 5 30000000");
        assertThat(drep(LARGE, startOf(6), "/status /expiresAfter")).isEqualTo("active 7");
    }

    @Test
    void drepsAreFilteredAndSorted() {
        assertThat(http.walk("/v1/dreps?limit=1", "/drep")).isEqualTo(ids(IDLE, LARGE, SCRIPT, LEAVING));
        assertThat(http.walk("/v1/dreps?limit=1&sort=-votingPower", "/drep"))
                .isEqualTo(ids(LARGE, SCRIPT, IDLE, LEAVING));
        assertThat(http.walk("/v1/dreps?status=active", "/drep")).isEqualTo(ids(LARGE, SCRIPT));
        assertThat(http.walk("/v1/dreps?status=inactive,retired", "/drep")).isEqualTo(ids(IDLE, LEAVING));
        assertThat(http.walk("/v1/dreps?status=inactive&confirmations=1")).isEmpty();
    }

    /** One of them retires in the middle of an epoch, and so loses the power by which it is stored. */
    @Test
    void drepsAreInTheOrderOfThePowerThatTheyHaveAtEachBlock() {
        Comparator<JsonNode> rising =
                Comparator.comparing(drep -> drep.get("votingPower").asLong());
        for (long height : List.of(endOf(0), startOf(1), startOf(2), endOf(2), startOf(3))) {
            String list = "/v1/dreps?limit=1&until=" + height;
            List<JsonNode> dreps = http.walk(list);

            assertThat(http.walk(list + "&sort=votingPower"))
                    .isEqualTo(dreps.stream().sorted(rising).toList());
            assertThat(http.walk(list + "&sort=-votingPower"))
                    .isEqualTo(dreps.stream().sorted(rising.reversed()).toList());
        }
    }

    @Test
    void thePredefinedOptionsAreSingleThings() {
        String fields = "/drep /status /votingPower /deposit /credential /expiresAfter /firstSeen";

        assertThat(get("/v1/dreps/abstain", fields)).isEqualTo("abstain active 4000000 0 null null null");
        assertThat(get("/v1/dreps/drep_always_no_confidence", fields))
                .isEqualTo("no_confidence active 50000000 0 null null null");
        assertThat(get("/v1/dreps/no_confidence?until=" + endOf(0), "/votingPower"))
                .isEqualTo("0");
    }

    @Test
    void everySpellingNamesTheSameThing() {
        Map.of(
                        LARGE,
                                List.of(
                                        "22" + LARGE.hashHex(),
                                        Bech32.encode(LARGE.hash(), "drep"),
                                        Bech32.encode(LARGE.hash(), "drep_vkh")),
                        SCRIPT, List.of("23" + SCRIPT.hashHex(), Bech32.encode(SCRIPT.hash(), "drep_script")))
                .forEach((drep, own) -> Stream.concat(
                                own.stream(), Stream.of(id(drep), drep.hashHex(), drep.toString()))
                        .forEach(spelling -> {
                            assertThat(get("/v1/dreps/" + spelling, "/drep")).isEqualTo(id(drep));
                            assertThat(http.walk("/v1/dreps?drep=" + spelling, "/drep"))
                                    .containsExactly(id(drep));
                        }));
        ActionId rival = governed.rival;
        for (String spelling : List.of(rival.bech32(), rival.tx() + "%230", rival.tx() + "00")) {
            assertThat(get("/v1/proposals/" + spelling, "/action")).isEqualTo(rival.toString());
            assertThat(http.walk("/v1/proposals?action=" + spelling, "/action")).containsExactly(rival.toString());
        }
        assertThat(http.get("/v1/proposals/" + rival.tx() + "%231").code()).isEqualTo("not_found");
    }

    @Test
    void aProposalGoesThroughItsStatuses() {
        assertThat(proposal(governed.winner, endOf(2), OUTCOME + " /proposedEpoch /expiresAfter"))
                .isEqualTo("open null null null null 1 3");
        assertThat(proposal(governed.winner, startOf(3), OUTCOME)).isEqualTo("ratified 3 null null null");
        assertThat(proposal(governed.winner, startOf(4), OUTCOME)).isEqualTo("enacted 3 4 null null");
        assertThat(proposal(governed.rival, endOf(3), OUTCOME)).isEqualTo("open null null null null");
        assertThat(proposal(governed.rival, startOf(4), OUTCOME)).isEqualTo("dropped null null null 4");
        assertThat(proposal(governed.notice, endOf(3), OUTCOME)).isEqualTo("open null null null null");
        assertThat(proposal(governed.notice, startOf(4), OUTCOME)).isEqualTo("expired null null 4 null");
        assertThat(proposal(governed.notice, startOf(6), OUTCOME)).isEqualTo("expired null null 4 null");

        assertThat(http.walk("/v1/proposals?limit=1", "/status"))
                .containsExactly("enacted", "dropped", "expired", "open");
        assertThat(http.walk("/v1/proposals?type=info,new_constitution&status=open,dropped", "/action"))
                .containsExactly(governed.rival.toString());
        assertThat(http.walk("/v1/proposals?status=ratified&until=" + endOf(3), "/action"))
                .containsExactly(governed.winner.toString());
    }

    @Test
    void aProposalHasTheFieldsThatItsTransactionShows() {
        for (JsonNode item : http.walk("/v1/proposals")) {
            JsonNode tx =
                    http.get("/v1/transactions/" + item.get("tx").asText()).ok();

            assertThat(item.properties())
                    .containsAll(tx.requiredAt("/proposals/0").properties());
            assertThat(item.get("block")).isEqualTo(tx.get("block"));
        }
    }

    /** Whoever is silent is against, as is the option of no confidence. */
    @Test
    void anOpenProposalsTallyFollowsEachVote() {
        assertThat(tally(governed.winner, startOf(1) + 3))
                .containsExactly("0 4 0 of 2/3", "0 1287 4 of 3/4", "0 1291 0 of null, no say, accepts");
        assertThat(tally(governed.winner, startOf(1) + 4)).startsWith("2 2 0 of 2/3", "1000 87 204 of 3/4, accepts");
        // Member 24's term has ended, and its vote with it.
        assertThat(tally(governed.winner, startOf(2))).startsWith("1 2 0 of 2/3", "1000 87 204 of 3/4, accepts");
        // Member 22 changes its vote, and LEAVING retires.
        assertThat(tally(governed.winner, startOf(2) + 1))
                .startsWith("2 1 0 of 2/3, accepts", "1000 80 204 of 3/4, accepts");
        // On this motion the option of no confidence is in favour. IDLE counts until it is inactive.
        assertThat(tally(governed.motion, endOf(5)))
                .containsExactly("0 3 0 of null, no say, accepts", "50 1230 4 of 67/100", "254 1037 0 of 51/100");
        assertThat(tally(governed.motion, startOf(6)).get(1)).isEqualTo("50 1200 4 of 67/100");
    }

    @Test
    void anEndedProposalKeepsTheTallyWithWhichItEnded() {
        for (long height : List.of(endOf(3), startOf(4), startOf(6))) {
            // SCRIPT's no came after the ratification.
            assertThat(tally(governed.winner, height))
                    .startsWith("2 1 0 of 2/3, accepts", "1000 80 204 of 3/4, accepts");
            assertThat(tally(governed.rival, height)).startsWith("0 3 0 of 2/3", "200 1080 4 of 3/4");
            assertThat(tally(governed.notice, height))
                    .containsExactly("0 3 0 of null", "0 280 1004 of null", "1037 254 0 of null");
        }
    }

    @Test
    void theCommitteeAndTheConstitutionAreAsOfTheBlock() {
        JsonNode early = http.get("/v1/committee?until=" + endOf(1)).ok();
        JsonNode now = http.get("/v1/committee").ok();

        assertThat(now.get("members"))
                .extracting(member -> values(member, "/cold /hot /status /expiresAfter /anchor/url"))
                .containsExactlyInAnyOrder(
                        cold(21) + " " + hot(31) + " active 100 ",
                        cold(22) + " " + hot(32) + " active 100 ",
                        cold(23) + " " + hot(33) + " active 100 ",
                        cold(24) + " " + hot(34) + " expired 1 ",
                        cold(25) + " null resigned 100 https://example.invalid/farewell",
                        cold(26) + " null unauthorized 100 ");
        assertThat(Http.texts(early.get("members"), "/status"))
                .filteredOn("active"::equals)
                .hasSize(4);
        assertThat(
                        values(
                                now,
                                "/threshold /action /constitution/anchor/url /constitution/guardrailsScript /constitution/action"))
                .isEqualTo("2/3 null https://example.invalid/winner " + GovernedChain.GUARDRAILS.hashHex() + " "
                        + governed.winner);
        assertThat(get("/v1/committee?until=" + endOf(3), "/constitution/action /constitution/anchor/url"))
                .startsWith("null ipfs://");
    }

    @Test
    void aForkTakesARatificationBackAndAnEnactedMotionLeavesNoCommittee() {
        GovernedChain own = new GovernedChain();
        LedgerChain chain = own.chain;
        String motion = "/v1/proposals/" + own.motion.bech32();
        Runnable passIt = () -> chain.add(
                1,
                own.txs.vote(Electorate.asDrep(LARGE), own.motion, Ballot.Choice.YES),
                own.txs.vote(GovernanceTxs.pool(1), own.motion, Ballot.Choice.YES));
        chain.addAt(7 * LedgerChain.EPOCH_LENGTH - 2 * LedgerChain.SLOTS_PER_BLOCK, 1);
        passIt.run();
        chain.add(1);
        try (TestIndex forking = chain.writeTo(new TestIndex())) {
            assertThat(values(forking.http().get(motion).ok(), OUTCOME)).isEqualTo("ratified 7 null null null");

            Hash fork = chain.undo(2);
            forking.switchTo(fork, List.of(chain.add(2), chain.add(2)));
            assertThat(values(forking.http().get(motion).ok(), OUTCOME + " /tally/dreps/yes"))
                    .isEqualTo("expired null null 7 null 50000000");

            chain.undo(2);
            passIt.run();
            forking.switchTo(fork, List.of(chain.tip(), chain.addAt(8 * LedgerChain.EPOCH_LENGTH, 1)));
            JsonNode committee = forking.http().get("/v1/committee").ok();
            assertThat(values(committee, "/threshold /action /constitution/action"))
                    .isEqualTo("null " + own.motion + " " + own.winner);
            assertThat(committee.required("members")).isEmpty();
        }
    }

    @Test
    void theRulesHideRowsButNoPartOfATally() {
        Http hiding = index.under("{hide: {credentials: [" + id(LARGE) + ", " + hot(31) + ", "
                + TestChain.reward(GovernedChain.PROPOSER) + "]}}");
        Http proposer = index.under("{allow: {credentials: [" + TestChain.reward(GovernedChain.PROPOSER) + "]}}");
        Http stranger = index.under("{allow: {credentials: [" + id(IDLE) + "]}}");

        assertThat(hiding.walk("/v1/dreps", "/drep")).isEqualTo(ids(IDLE, SCRIPT, LEAVING));
        assertThat(hiding.get("/v1/dreps/" + id(LARGE)).code()).isEqualTo("not_found");
        assertThat(Http.texts(hiding.get("/v1/committee").ok().get("members"), "/cold"))
                .hasSize(5)
                .doesNotContain(cold(21));
        assertThat(hiding.walk("/v1/proposals"))
                .isEqualTo(http.walk("/v1/proposals").stream()
                        .map(item -> ((ObjectNode) item).without("returnAddress"))
                        .toList());
        assertThat(proposer.walk("/v1/proposals")).hasSize(4);
        assertThat(stranger.walk("/v1/proposals")).isEmpty();
        assertThat(stranger.walk("/v1/dreps", "/drep")).containsExactly(id(IDLE));
    }

    @Test
    void aWrongValueIsRefusedWithWhatItMustBe() {
        Map.of(
                        "/v1/dreps/" + TestChain.reward(1),
                        "drep1…",
                        "/v1/dreps?drep=" + cold(21),
                        "drep1…",
                        "/v1/dreps?drep=abstain",
                        "/v1/dreps/abstain",
                        "/v1/dreps?status=gone",
                        "active, inactive, retired",
                        "/v1/proposals/" + governed.winner.tx(),
                        "write # as %23",
                        "/v1/proposals?type=tax",
                        "parameter_change, hard_fork",
                        "/v1/proposals?status=passed",
                        "open, ratified, enacted, expired, dropped")
                .forEach((path, advice) -> assertThat(values(http.get(path).body(), "/code /detail"))
                        .as(path)
                        .startsWith("invalid_parameter")
                        .contains(advice));
    }

    /** For each body its yes, no and abstain, in members or in ada, and then what it needs. */
    private List<String> tally(ActionId action, long height) {
        JsonNode tally = http.get("/v1/proposals/" + action.bech32() + "?until=" + height)
                .ok()
                .get("tally");
        return Stream.of("committee", "dreps", "pools")
                .map(tally::get)
                .map(count -> values(count, "/yes /no /abstain").replaceAll("000000\\b", "")
                        + " of " + count.get("threshold").asText()
                        + (count.get("hasSay").asBoolean() ? "" : ", no say")
                        + (count.get("accepts").asBoolean() ? ", accepts" : ""))
                .toList();
    }

    private String drep(Credential drep, long height, String pointers) {
        return get("/v1/dreps/" + id(drep) + "?until=" + height, pointers);
    }

    private String proposal(ActionId action, long height, String pointers) {
        return get("/v1/proposals/" + action.bech32() + "?until=" + height, pointers);
    }

    private String get(String path, String pointers) {
        return values(http.get(path).ok(), pointers);
    }

    private static String values(JsonNode item, String pointers) {
        return Stream.of(pointers.split(" ", -1))
                .map(pointer -> item.at(pointer).asText())
                .collect(Collectors.joining(" "));
    }

    private static long endOf(long epoch) {
        return startOf(epoch + 1) - 1;
    }

    private static List<String> ids(Credential... dreps) {
        return Stream.of(dreps).map(GovernanceStateTest::id).toList();
    }

    private static String id(Credential drep) {
        return cip129("drep", drep.isScript() ? "23" : "22", drep);
    }

    private static String cold(int key) {
        return cip129("cc_cold", "12", TestChain.key(key));
    }

    private static String hot(int key) {
        return cip129("cc_hot", "02", TestChain.key(key));
    }

    private static String cip129(String prefix, String header, Credential credential) {
        return Bech32.encode(HexFormat.of().parseHex(header + credential.hashHex()), prefix);
    }
}
