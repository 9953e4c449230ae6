package dev.kedge.api.blockfrost;

import static dev.kedge.api.blockfrost.GovernanceStory.GUARDRAILS;
import static dev.kedge.api.blockfrost.GovernanceStory.IDLER;
import static dev.kedge.api.blockfrost.GovernanceStory.LEADER;
import static dev.kedge.api.blockfrost.GovernanceStory.LEAVER;
import static dev.kedge.api.blockfrost.GovernanceStory.MILLION;
import static dev.kedge.api.blockfrost.GovernanceStory.PROPOSER;
import static dev.kedge.api.blockfrost.GovernanceStory.ROTATOR;
import static dev.kedge.api.blockfrost.GovernanceStory.SCRIPT;
import static dev.kedge.api.blockfrost.GovernanceStory.script;
import static dev.kedge.indexer.support.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.BlockfrostContract;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.address.CredentialSpelling.Role;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.support.TestChain;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers on the {@link GovernanceStory}, worked out from ryo's SQL, db-sync's source and the ledger's rules. */
class GovernanceRoutesTest extends EndpointChecks {
    private static final String ANCHOR_HASH = "00".repeat(32);
    private static final String ABSTAIN = "drep_always_abstain";
    private static final String NO_CONFIDENCE = "drep_always_no_confidence";

    private final GovernanceStory story = new GovernanceStory();

    /** The words that stand for long ids and hashes in the expected rows. */
    private final Map<String, String> words = new HashMap<>();

    @BeforeAll
    void load() {
        BlockfrostContract.document();
        blocks.addAll(story.chain.blocks());
        story.chain.writeTo(index);
        story.named.forEach((word, hash) -> words.put(hash, word));
        Map.of("leader", LEADER, "script", SCRIPT, "idler", IDLER, "leaver", LEAVER)
                .forEach((word, drep) -> words.put(id(drep), word));
        words.putAll(Map.of(ABSTAIN, "abstain", NO_CONFIDENCE, "distrust", PoolStory.id(1), "pool"));
        IntStream.range(21, 54).forEach(number -> {
            words.put(key(number).hashHex(), "#" + number);
            words.put(TestChain.reward(number).toString(), "stake" + number);
        });
        Map<String, List<Object>> arguments = new LinkedHashMap<>();
        arguments.put("/pools/", List.of(PoolStory.id(1)));
        arguments.put("/governance/dreps/", List.of(id(LEADER)));
        arguments.put("/governance/committee/", List.of(CredentialSpelling.spell(ROTATOR, Role.COMMITTEE_COLD)));
        arguments.put("/governance/proposals/{}/withdrawals", List.of(story.grants.bech32()));
        arguments.put("/governance/proposals/{}/{}/withdrawals", List.of(story.grants.tx(), 1));
        arguments.put("/governance/proposals/{}/{}", List.of(story.change.tx(), 0));
        arguments.put("/governance/proposals/", List.of(story.change.bech32()));
        askEach(path -> path.matches(OF_GOVERNANCE), arguments);
    }

    @Override
    Genesis genesis() {
        return story.chain.genesis;
    }

    @Override
    int forkPoint() {
        return story.endOf(4);
    }

    @Override
    Map<String, Predicate<JsonNode>> partsThatNoRuleHides() {
        return Map.of(
                "/governance/dreps",
                list -> Http.texts(list, "/drep_id").equals(List.of(NO_CONFIDENCE, ABSTAIN)),
                "/governance/committee",
                committee -> committee.get("members").isEmpty());
    }

    @Test
    void drepsAreListedAsTheChainFirstNamedThem() {
        assertThat(rows("dreps", "drep_id amount has_script retired expired last_active_epoch metadata/url"))
                .containsExactly(
                        "leader " + 63 * MILLION + " false false false 5 https://example.invalid/second",
                        "distrust " + 2 * MILLION + " false false false null ",
                        "script 0 true false false 6 ",
                        "abstain " + 2 * MILLION + " false false false null ",
                        "idler " + MILLION + " false false true 0 ",
                        "leaver 0 false true false 2 https://example.invalid/leaver");
        assertThat(Http.texts(get("dreps?count=3").ok(), "/hex"))
                .containsExactly("22" + LEADER.hashHex(), "", "23" + SCRIPT.hashHex());
    }

    @ParameterizedTest
    @CsvSource({
        "order_by=amount, script leaver idler abstain distrust leader",
        "order_by=amount&order=desc, leader abstain distrust idler script leaver",
        "retired=true, leaver",
        "expired=true, idler",
        "retired=false&expired=false&order=desc, abstain script distrust leader",
        "retired=false&order_by=amount&order=desc, leader abstain distrust idler script",
        "expired=false&order_by=amount, script leaver abstain distrust leader"
    })
    void drepsAreFilteredAndSortedBeforeTheyArePaged(String query, String expected) {
        assertThat(String.join(" ", rows("dreps?" + query, "drep_id"))).isEqualTo(expected);
        for (int count : List.of(1, 2, 4)) {
            Function<Integer, List<String>> page =
                    number -> rows("dreps?" + query + "&count=" + count + "&page=" + number, "drep_id");
            assertThat(IntStream.rangeClosed(1, 7).boxed().map(page).flatMap(List::stream))
                    .containsExactly(expected.split(" ", -1));
        }
    }

    @Test
    void aPageOfOneOrderDoesNotGoOnFromAnothers() {
        get("dreps?count=3").ok();
        assertThat(rows("dreps?count=3&page=2&order_by=amount", "drep_id"))
                .containsExactly("abstain", "distrust", "leader");
    }

    @Test
    void aDrepIsSpeltAsItWasAskedFor() {
        assertAnswer("dreps/" + id(LEADER), """
                {"drep_id": "%s", "hex": "22%s", "amount": "63000000000000", "has_script": false, "retired": false, "expired": false,
                 "last_active_epoch": 5, "active": true, "active_epoch": 0}""", id(LEADER), LEADER.hashHex());
        String asAKey = Bech32.encode(SCRIPT.hash(), "drep");
        assertAnswer("dreps/" + Bech32.encode(SCRIPT.hash(), "drep_script"), """
                {"drep_id": "%s", "hex": "%s", "amount": "0", "has_script": true, "retired": false, "expired": false,
                 "last_active_epoch": 6, "active": true, "active_epoch": 6}""", asAKey, SCRIPT.hashHex());
        assertAnswer("dreps/" + ABSTAIN, """
                {"drep_id": "%s", "hex": "", "amount": "2000000000000", "has_script": false, "retired": false, "expired": false,
                 "last_active_epoch": null, "active": true, "active_epoch": null}""", ABSTAIN);
        assertThat(rows("dreps/" + id(LEAVER), "active active_epoch retired")).containsExactly("false null true");
        assertThat(get("dreps/" + asAKey).status()).isEqualTo(404);
    }

    /** The idler registered in epoch 0, and epochs 1 and 5 began with nothing to vote on. */
    @Test
    void anEpochWithNoProposalsDelaysADrepsExpiry() {
        asOf(5, () -> assertThat(rows("dreps/" + id(IDLER), "expired")).containsExactly("false"));
        asOf(6, () -> assertThat(rows("dreps/" + id(IDLER), "expired")).containsExactly("true"));
    }

    @Test
    void metadataIsTheAnchorAlone() {
        String file =
                "\"url\": \"https://%s\", \"hash\": \"" + ANCHOR_HASH + "\", \"json_metadata\": null, \"bytes\": %s}";
        assertAnswer(
                "dreps/" + id(LEADER) + "/metadata",
                "{\"drep_id\": \"%s\", \"hex\": \"22%s\", " + file,
                id(LEADER),
                LEADER.hashHex(),
                "example.invalid/second",
                null);
        assertAnswer(path(story.info) + "/metadata", named(story.info) + file, "example.invalid/proposal", null);
        assertAnswer(
                "proposals/" + story.info.tx() + "/2/metadata",
                named(story.info) + file,
                "example.invalid/proposal",
                "\"\"");
    }

    @Test
    void aRetirementEndsItsDelegationsForGood() {
        assertThat(rows("dreps/" + id(LEADER) + "/delegators", "address amount"))
                .containsExactly("stake22 " + 3 * MILLION, "stake21 " + 60 * MILLION);
        assertThat(rows("dreps/" + ABSTAIN + "/delegators", "address")).containsExactly("stake25");
        String ofScript = "dreps/" + id(SCRIPT) + "/delegators";
        assertThat(get(ofScript).ok()).isEmpty();
        asOf(4, () -> assertThat(rows(ofScript, "address")).containsExactly("stake23"));
    }

    @Test
    void updatesAreTheDrepsOwnCertificates() {
        String fields = "tx_hash cert_index action deposit";
        assertThat(rows("dreps/" + id(LEADER) + "/updates", fields))
                .containsExactly("leader registers 0 registered 500000000", "leader updates 0 updated null");
        assertThat(rows("dreps/" + id(SCRIPT) + "/updates", fields))
                .containsExactly(
                        "script registers 0 registered 500000000",
                        "script retires 0 deregistered null",
                        "script returns 0 registered 500000000");
    }

    @Test
    void aVotesIndexCountsItsVotersVotesInTheLedgersOrder() {
        String votes = "dreps/" + id(LEADER) + "/votes";
        assertThat(rows(votes, "tx_hash cert_index proposal_cert_index vote"))
                .containsExactly(
                        "all 0 0 yes", "all 1 2 no", "second thoughts 0 2 yes", "reshuffle 0 0 yes", "motion 0 0 yes");
        assertThat(rows(votes + "?count=1&page=2", "proposal_id proposal_tx_hash"))
                .containsExactly(story.info.bech32() + " " + story.info.tx());
        assertThat(rows(index.http().get(BASE + "/pools/" + PoolStory.id(1) + "/votes"), "tx_hash cert_index vote"))
                .containsExactly("all 0 abstain", "reshuffle 0 yes", "motion 0 yes");
    }

    /** The leaver retired while the information was open, and the script only after it had expired. */
    @Test
    void aVoteCountsUnlessItIsReplacedTakenAwayOrLate() {
        String fields = "tx_hash cert_index voter_role voter vote counted";
        assertThat(rows(path(story.info) + "/votes", fields))
                .containsExactly(
                        "all 0 drep script yes true",
                        "all 0 drep leaver yes false",
                        "all 1 drep leader no false",
                        "all 0 spo pool abstain true",
                        "second thoughts 0 drep leader yes true",
                        "new key 0 constitutional_committee #53 no true");
        assertThat(rows(path(story.change) + "/votes", fields))
                .containsExactly(
                        "all 0 constitutional_committee #52 yes true",
                        "all 0 constitutional_committee #51 yes true",
                        "all 0 drep leader yes true",
                        "late 0 drep leaver no false");
        asOf(
                1,
                () -> assertThat(rows(path(story.info) + "/votes", "voter counted"))
                        .containsExactly("script true", "leaver true", "leader false", "pool true", "leader true"));
    }

    @Test
    void aColdCredentialHasTheVotesOfEachKeyThatItAuthorized() {
        String hot = CredentialSpelling.spell(key(51), Role.COMMITTEE_HOT);
        // The block is the tenth, at slot 102.
        assertAnswer(
                "committee/" + hot + "/votes",
                """
                [{"tx_hash": "%s", "voter_hot_id": "%s", "proposal_id": "%s", "proposal_tx_hash": "%s", "proposal_index": 0,
                  "governance_type": "parameter_change", "vote": "yes", "metadata_url": "https://example.invalid/reasons", "metadata_hash": "%s",
                  "block_height": 9, "block_time": 1704067302}]""",
                story.named.get("all"),
                hot,
                story.change.bech32(),
                story.change.tx(),
                ANCHOR_HASH);
        String fields = "tx_hash governance_type vote metadata_url";
        List<String> ofRotator =
                List.of("all parameter_change yes https://example.invalid/reasons", "new key info_action no null");
        assertThat(rows("committee/" + CredentialSpelling.spell(ROTATOR, Role.COMMITTEE_COLD) + "/votes", fields))
                .isEqualTo(ofRotator);
        assertThat(rows("committee/votes", fields))
                .containsExactly("all parameter_change yes null", ofRotator.get(0), ofRotator.get(1));
        assertThat(get("committee/" + CredentialSpelling.spell(key(51), Role.COMMITTEE_COLD) + "/votes")
                        .ok())
                .isEmpty();
    }

    @Test
    void aDissolvedCommitteeIsStillDescribed() {
        String header = "gov_action_id proposal_index is_dissolved quorum/numerator quorum/denominator";
        asOf(4, () -> {
            assertThat(rows("committee", header)).containsExactly("null null false 2 3");
            assertThat(members())
                    .containsExactly(
                            "#44 false null null not_authorized 80",
                            "#41 false #53 false authorized 50",
                            "#43 false null null resigned 70",
                            "#42 true #52 true authorized 60");
        });
        String seatedBy = story.newCommittee.bech32();
        asOf(6, () -> assertThat(rows("committee", header)).containsExactly(seatedBy + " 0 false 3 5"));
        assertThat(rows("committee", header)).containsExactly(seatedBy + " 0 true 3 5");
        assertThat(members())
                .containsExactly(
                        "#45 true null null not_authorized 90",
                        "#44 false null null not_authorized 80",
                        "#41 false #53 false authorized 50",
                        "#42 true #52 true authorized 60");
        assertThat(rows("committee", "members/3/cc_cold_id members/3/cc_hot_id"))
                .containsExactly(Bech32.encode(TestChain.hex("13" + script(42).hashHex()), "cc_cold") + " "
                        + Bech32.encode(TestChain.hex("03" + script(52).hashHex()), "cc_hot"));
    }

    @Test
    void thereIsNoCommitteeBeforeConway() {
        assertThat(TestIndex.preview()
                        .http()
                        .get(BASE + "/governance/committee")
                        .status())
                .isEqualTo(404);
    }

    @Test
    void eachProposalHasTheEpochsOfItsEnd() {
        String fields = "governance_type ratified_epoch enacted_epoch dropped_epoch expired_epoch expiration";
        assertThat(Http.texts(get("proposals").ok(), "/id").stream()
                        .flatMap(id -> rows("proposals/" + id, fields).stream()))
                .containsExactly(
                        "parameter_change 2 3 null null 5",
                        "treasury_withdrawals null null 6 5 5",
                        "info_action null null 6 5 5",
                        "parameter_change null null 3 null 5",
                        "hard_fork_initiation null null 6 5 5",
                        "new_constitution null null 6 5 5",
                        "new_committee 4 5 null null 7",
                        "no_confidence 6 7 null null 9");
        asOf(
                2,
                () -> assertThat(rows(path(story.change), fields))
                        .containsExactly("parameter_change 2 null null null 5"));
        assertThat(rows(path(story.info), "deposit return_address")).containsExactly("100000000000 stake28");
    }

    @Test
    void anActionIsDescribedInTheLedgersJson() {
        assertDescribed(story.info, "{\"tag\": \"InfoAction\"}");
        assertDescribed(story.change, """
                {"tag": "ParameterChange",
                 "contents": [null, {"stakePoolTargetNum": 600, "poolPledgeInfluence": {"numerator": 1, "denominator": 3}}, null]}""");
        assertDescribed(
                story.hardFork,
                "{\"tag\": \"HardForkInitiation\", \"contents\": [null, {\"major\": 11, \"minor\": 0}]}");
        assertDescribed(story.grants, """
                {"tag": "TreasuryWithdrawals", "contents": [[
                  [{"network": "Testnet", "credential": {"scriptHash": "%s"}}, 3000000],
                  [{"network": "Testnet", "credential": {"keyHash": "%s"}}, 2000000],
                  [{"network": "Testnet", "credential": {"keyHash": "%s"}}, 1000000]], null]}""", key(29).hashHex(), key(22).hashHex(), key(21).hashHex());
        assertDescribed(story.constitution, """
                {"tag": "NewConstitution", "contents": [null, {"anchor": {"url": "law", "dataHash": "%s"}, "script": "%s"}]}""", "ab".repeat(32), GUARDRAILS);
        assertDescribed(story.newCommittee, """
                {"tag": "UpdateCommittee", "contents": [null, [{"keyHash": "%s"}], {"scriptHash-%s": 90}, 0.6]}""", key(43).hashHex(), key(45).hashHex());
        assertDescribed(
                story.noConfidence,
                "{\"tag\": \"NoConfidence\", \"contents\": {\"txId\": \"%s\", \"govActionIx\": 0}}",
                story.newCommittee.tx());
        JsonNode contents = get(path(story.rival)).ok().at("/governance_description/contents");
        assertThat(List.of(contents.at("/1/txFeeFixed"), contents.at("/1/treasuryCut"), contents.get(2)))
                .hasToString("[101, 0.111, \"" + GUARDRAILS + "\"]");
    }

    @Test
    void proposedParametersHaveBlockfrostsNamesAndTheOthersAreNull() {
        assertAnswer(path(story.rival) + "/parameters", named(story.rival) + """
                "parameters": {"epoch": null, "decentralisation_param": null, "extra_entropy": null, "protocol_major_ver": null,
                 "protocol_minor_ver": null, "min_fee_a": 100, "min_fee_b": 101, "max_block_size": 102, "max_tx_size": 103,
                 "max_block_header_size": 104, "key_deposit": "105", "pool_deposit": "106", "e_max": 107, "n_opt": 108, "a0": 0.109,
                 "rho": 0.11, "tau": 0.111, "min_pool_cost": "116", "min_utxo": "117", "coins_per_utxo_size": "117",
                 "coins_per_utxo_word": "117", "cost_models": {"PlutusV3": [1, -1]}, "price_mem": 0.191, "price_step": 0.192,
                 "max_tx_ex_mem": "201", "max_tx_ex_steps": "202", "max_block_ex_mem": "211", "max_block_ex_steps": "212",
                 "max_val_size": "122", "collateral_percent": 123, "max_collateral_inputs": 124, "pvt_motion_no_confidence": 0.251,
                 "pvt_committee_normal": 0.252, "pvt_committee_no_confidence": 0.253, "pvt_hard_fork_initiation": 0.254,
                 "pvtpp_security_group": 0.255, "pvt_p_p_security_group": 0.255, "dvt_motion_no_confidence": 0.261,
                 "dvt_committee_normal": 0.262, "dvt_committee_no_confidence": 0.263, "dvt_update_to_constitution": 0.264,
                 "dvt_hard_fork_initiation": 0.265, "dvt_p_p_network_group": 0.266, "dvt_p_p_economic_group": 0.267,
                 "dvt_p_p_technical_group": 0.268, "dvt_p_p_gov_group": 0.269, "dvt_treasury_withdrawal": 0.27,
                 "committee_min_size": "127", "committee_max_term_length": "128", "gov_action_lifetime": "129",
                 "gov_action_deposit": "130", "drep_deposit": "131", "drep_activity": "132", "min_fee_ref_script_cost_per_byte": 0.133}}""");
        assertThat(get(path(story.change) + "/parameters")
                        .ok()
                        .get("parameters")
                        .properties())
                .filteredOn(parameter -> !parameter.getValue().isNull())
                .hasToString("[a0=0.3333333333333333, n_opt=600]");
    }

    @Test
    void withdrawalsAreInTheLedgersOrder() {
        assertThat(rows(path(story.grants) + "/withdrawals", "stake_address amount"))
                .containsExactly(Address.reward(script(29), 0) + " 3000000", "stake22 2000000", "stake21 1000000");
    }

    @Test
    void whatIsUnknownIsA404OrAnEmptyListAndWhatIsMalformedA400() {
        String stranger = "dreps/" + id(key(99));
        String unproposed = "proposals/" + story.info.tx() + "/4";
        assertThat(List.of(
                        stranger,
                        stranger + "/metadata",
                        "dreps/" + id(IDLER) + "/metadata",
                        "dreps/" + ABSTAIN + "/metadata",
                        unproposed,
                        unproposed + "/metadata",
                        "proposals/nohash/0",
                        path(story.info) + "/parameters"))
                .allMatch(path -> get(path).status() == 404);
        assertThat(List.of(
                        stranger + "/votes",
                        stranger + "/updates",
                        stranger + "/delegators",
                        "dreps/" + ABSTAIN + "/votes",
                        "dreps/" + ABSTAIN + "/updates",
                        unproposed + "/votes",
                        path(story.info) + "/withdrawals"))
                .allMatch(path -> get(path).ok().isEmpty());
        assertThat(List.of(
                        "dreps/" + PoolStory.id(1),
                        "dreps/drep1x/votes",
                        "dreps?order_by=name",
                        "dreps?retired=1",
                        "proposals/" + story.info.tx(),
                        "proposals/" + story.info.tx() + "/x",
                        "committee/" + Bech32.encode(key(51).hash(), "cc_hot") + "/votes"))
                .allMatch(path -> get(path).status() == 400);
        assertThat(get("proposals/" + Bech32.encode(story.change.tx().bytes(), "gov_action"))
                        .ok())
                .isEqualTo(get(path(story.change)).ok());
    }

    @Test
    void aHiddenCredentialIsInNoAnswer() {
        List<Credential> hidden = List.of(SCRIPT, key(21), key(PROPOSER), key(43), script(45), key(53));
        List<String> spellings = hidden.stream()
                .flatMap(one -> Stream.of(
                        one.hashHex(),
                        id(one),
                        Address.reward(one, 0).toString(),
                        CredentialSpelling.spell(one, Role.COMMITTEE_HOT)))
                .toList();
        List<String> paths = Stream.concat(
                        requests.values().stream(),
                        Stream.of(path(story.grants), path(story.newCommittee), path(story.info) + "/votes")
                                .map(path -> BASE + "/governance/" + path))
                .toList();
        Function<Http, List<String>> naming = http -> paths.stream()
                .filter(path -> spellings.stream().anyMatch(http.get(path).raw().body()::contains))
                .toList();
        assertThat(naming.apply(index.http())).hasSize(12);
        Http http = index.under("{hide: {credentials: ["
                + hidden.stream().map(one -> "'" + one + "'").collect(Collectors.joining(", ")) + "]}}");
        assertThat(naming.apply(http)).isEmpty();
        assertThat(rows(http.get(BASE + "/governance/" + path(story.info) + "/votes"), "voter"))
                .containsExactly("leaver", "leader", "pool", "leader");
    }

    @Test
    void anIndexWithNoLedgerRefusesEach() {
        try (TestIndex matched =
                TestIndex.matching(story.chain.genesis, List.of(LEADER)).append(blocks)) {
            assertThat(requests.values())
                    .allSatisfy(path -> assertThat(matched.http()
                                    .get(path)
                                    .body()
                                    .get("message")
                                    .asText())
                            .contains("needs the ledger"));
        }
    }

    /** Runs a check with the tip at the end of an epoch. */
    private void asOf(long epoch, Runnable check) {
        index.rollBackTo(blocks.get(story.endOf(epoch)).header().hash());
        try {
            check.run();
        } finally {
            index.append(blocks.subList(story.endOf(epoch) + 1, blocks.size()));
        }
    }

    private Http.Answer get(String path) {
        return index.http().get(BASE + "/governance/" + path);
    }

    private List<String> members() {
        return rows(
                get("committee").ok().get("members"),
                "cc_cold_hex cc_cold_has_script cc_hot_hex cc_hot_has_script status expiration_epoch");
    }

    private List<String> rows(String path, String fields) {
        return rows(get(path), fields);
    }

    private List<String> rows(Http.Answer answer, String fields) {
        return rows(answer.ok(), fields);
    }

    /** These fields of each row, or of a single thing, with words for the long values. */
    private List<String> rows(JsonNode body, String fields) {
        return (body.isArray() ? body.valueStream() : Stream.of(body))
                .map(row -> Stream.of(fields.split(" ", -1))
                        .map(field -> row.at("/" + field).asText())
                        .map(text -> words.getOrDefault(text, text))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private void assertAnswer(String path, String json, Object... values) {
        assertThat(get(path).ok()).isEqualTo(parsed(json, values));
    }

    private void assertDescribed(ActionId action, String json, Object... values) {
        assertThat(get(path(action)).ok().get("governance_description")).isEqualTo(parsed(json, values));
    }

    /** The values take the places of each %s. */
    private static JsonNode parsed(String json, Object... values) {
        Iterator<Object> next = Arrays.asList(values).iterator();
        String filled = Pattern.compile("%s").matcher(json).replaceAll(place -> String.valueOf(next.next()));
        return Uncheck.get(() -> new ObjectMapper().readTree(filled));
    }

    private static String named(ActionId action) {
        return "{\"id\": \"%s\", \"tx_hash\": \"%s\", \"cert_index\": %d, "
                .formatted(action.bech32(), action.tx(), action.index());
    }

    private static String path(ActionId action) {
        return "proposals/" + action.bech32();
    }

    private static String id(Credential drep) {
        return CredentialSpelling.spell(drep, Role.DREP);
    }
}
