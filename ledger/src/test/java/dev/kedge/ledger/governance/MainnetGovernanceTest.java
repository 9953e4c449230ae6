package dev.kedge.ledger.governance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.VotingStake;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.text.StringTokenizer;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;

/**
 * Mainnet's proposals of epochs 507 to 574, judged at each boundary by their recorded votes and stake. The records have no stake for the
 * two predefined options or for pools that never voted, and do not say which DReps were inactive. So the shares are not mainnet's own, but
 * the sums of the votes are.
 */
class MainnetGovernanceTest {
    private static final int FIRST_EPOCH = 507;
    private static final int LAST_EPOCH = 574;

    /** The kinds of voter in the records, as the ledger numbers them. */
    private static final List<Integer> VOTER_KINDS = List.of(2, 3, 4, 0, 1);

    private final Map<Long, JsonNode> dreps = byEpoch("drep_state.json");
    private final Map<Long, JsonNode> pools = byEpoch("pool_state.json");
    private final JsonNode ballots = json("voting_state.json");
    private final Map<ActionId, List<String>> records = new LinkedHashMap<>();
    private final Map<ActionId, TrackedProposal> proposals = new HashMap<>();
    private final Map<Credential, HotKey> hotKeys = new HashMap<>();

    private ProtocolParameters parameters;
    private Government government = Government.NONE;

    @Test
    void eachIsRatifiedOrExpiresInTheRecordedEpoch() throws IOException {
        for (String line : Files.readAllLines(file("conway_verification.csv"))) {
            List<String> fields = StringTokenizer.getCSVInstance(line).getTokenList();
            records.put(ActionId.parse(fields.get(0)).orElseThrow(), fields);
        }
        startConway();
        for (long epoch = FIRST_EPOCH; epoch < LAST_EPOCH; epoch++) {
            endEpoch(epoch);
        }

        assertThat(proposals).hasSize(20);
        records.forEach((id, fields) -> {
            TrackedProposal proposal = proposals.get(id);
            assertThat(Stream.of(
                                    proposal.ratifiedIn(),
                                    proposal.status() == TrackedProposal.Status.ENACTED ? proposal.removedIn() : null,
                                    proposal.expiredIn())
                            .map(epoch -> epoch == null ? "" : "Some(" + epoch + ")"))
                    .as("%s", id)
                    .containsExactly(fields.get(11), fields.get(12), fields.get(14));
            assertRecordedVotes(proposal, fields.get(15));
        });
        assertThat(parameters.version().major()).isEqualTo(10);
    }

    /** The record is like {@code cy7/n0/a0:dy…/n…/a…:sy…/n…/a…}. Acropolis measured the stake for itself, a little differently. */
    private static void assertRecordedVotes(TrackedProposal proposal, String recorded) {
        List<Long> sums =
                Stream.of(recorded.split("\\D+")).skip(1).map(Long::valueOf).toList();
        Tally tally = proposal.tally();
        assertThat(List.of(tally.committee().yes(), tally.committee().abstain()))
                .containsExactly(sums.get(0), sums.get(2));
        assertThat(tally.dreps().yes()).isCloseTo(sums.get(3), Percentage.withPercentage(0.2));
        assertThat(tally.pools().yes()).isCloseTo(sums.get(6), Percentage.withPercentage(0.2));
    }

    /** The records do not say whose hot key each is, which makes no difference to a count. */
    private void startConway() {
        LedgerGenesis genesis = PublicNetwork.MAINNET.ledgerFiles().read();
        parameters = genesis.shelley();
        while (parameters.era() != Era.CONWAY) {
            parameters = parameters.inNextEra(genesis.eras()
                    .apply(Era.ofNumber(parameters.era().number() + 1))
                    .parameters());
        }
        parameters = parameters.with(ParameterUpdate.ofVersion(9, 0));
        genesis.eras().apply(Era.CONWAY).enacted().forEach(action -> government = government.enacting(null, action));
        Iterator<Credential> members = government.committee().terms().keySet().iterator();
        ballots.valueStream()
                .flatMap(ballot -> votesIn(ballot).keySet().stream())
                .filter(voter -> voter.role() == CredentialSpelling.Role.COMMITTEE_HOT)
                .distinct()
                .forEach(voter -> hotKeys.put(members.next(), new HotKey(voter.credential(), null)));
    }

    private void endEpoch(long epoch) throws IOException {
        for (Map.Entry<ActionId, List<String>> record : records.entrySet()) {
            if (Long.parseLong(record.getValue().get(6)) == epoch) {
                Proposal proposal = proposal(
                        new ObjectMapper().readTree(record.getValue().get(9)).get("gov_action"));
                proposals.put(
                        record.getKey(),
                        TrackedProposal.opening(
                                new ChainPlace(proposals.size(), 0),
                                proposal,
                                epoch,
                                parameters.governance().actionLifetime()));
            }
        }
        parameters = parameters.inEpoch(epoch + 1);
        Ratification.inOrder(proposals).forEach(entry -> {
            TrackedProposal proposal = entry.getValue();
            if (proposal.ratifiedIn() != null) {
                parameters = Enactment.applyTo(parameters, proposal.action());
                government = government.enacting(entry.getKey(), proposal.action());
            }
            if (proposal.status() != TrackedProposal.Status.OPEN) {
                proposals.put(entry.getKey(), proposal.removed(epoch + 1));
            }
        });
        Ratification ratification = new Ratification(electorateAfter(epoch), Long.MAX_VALUE);
        for (Map.Entry<ActionId, TrackedProposal> entry : Ratification.inOrder(proposals)) {
            Map<Voter, Ballot.Choice> votes = ballots.valueStream()
                    .filter(ballot -> ballot.get(0).asLong() == epoch
                            && ballot.get(1).asText().equals(entry.getKey().bech32()))
                    .map(MainnetGovernanceTest::votesIn)
                    .findFirst()
                    .orElse(Map.of());
            proposals.put(entry.getKey(), ratification.judge(entry.getKey(), entry.getValue(), votes));
        }
    }

    /** The DReps' stake at a boundary is filed under the epoch that starts, and the pools' under the one that ends. */
    private Electorate electorateAfter(long epoch) {
        VotingStake stake = VotingStake.empty();
        Map<Credential, Drep> active = new HashMap<>();
        dreps.getOrDefault(epoch + 1, MissingNode.getInstance()).forEach(drep -> {
            Credential id = Credential.at(drep.get(0).asInt() == 1, bytes(drep.get(1)), 0);
            stake.dreps().put(DrepChoice.of(id), drep.get(2).asLong());
            active.put(id, new Drep(new ChainPlace(0, 0), true, 0, LAST_EPOCH, null));
        });
        pools.getOrDefault(epoch, MissingNode.getInstance())
                .forEach(pool -> stake.pools()
                        .put(Credential.key(bytes(pool.get(0))), pool.get(1).asLong()));
        return new Electorate(parameters, government, hotKeys, active, stake);
    }

    private static Map<Voter, Ballot.Choice> votesIn(JsonNode ballot) {
        Map<Voter, Ballot.Choice> votes = new LinkedHashMap<>();
        List<Ballot.Choice> choices = List.of(Ballot.Choice.YES, Ballot.Choice.NO, Ballot.Choice.ABSTAIN);
        for (int place = 0; place < choices.size(); place++) {
            for (JsonNode voter : ballot.get(2).path(place)) {
                int kind = VOTER_KINDS.get(voter.get(0).asInt());
                votes.put(
                        new Voter(kind, Credential.at(Vote.isScript(kind), bytes(voter.get(1)), 0)),
                        choices.get(place));
            }
        }
        return votes;
    }

    /** It writes only what a count depends on: the kind, the action before, and which parameters change. */
    private static Proposal proposal(JsonNode action) {
        CborWriter out = new CborWriter().array(4).number(0).bytes(new byte[29]);
        JsonNode fields = action.valueStream().findFirst().orElse(action);
        Consumer<Integer> start = kind -> {
            JsonNode previous = fields.get("previous_action_id");
            out.array(kind == 0 ? 4 : 3).number(kind);
            if (previous.isNull()) {
                out.nil();
            } else {
                out.array(2)
                        .bytes(Hash.fromHex(previous.get("transaction_id").asText()))
                        .number(previous.get("action_index").asInt());
            }
        };
        switch (action.isTextual() ? action.asText() : action.fieldNames().next()) {
            case "ParameterChange" -> {
                start.accept(0);
                boolean ofCosts = fields.get("protocol_param_update").has("cost_models_for_script_languages");
                out.map(1).number((ofCosts ? Parameter.COST_MODELS : Parameter.TREASURY_CUT).key());
                (ofCosts ? out.map(0) : out.tag(30).array(2).number(1).number(10)).nil();
            }
            case "HardForkInitiation" -> {
                start.accept(1);
                out.array(2)
                        .number(fields.at("/protocol_version/major").asInt())
                        .number(0);
            }
            case "NewConstitution" -> {
                start.accept(5);
                out.array(2).array(2).text("").bytes(new byte[32]).nil();
            }
            case "TreasuryWithdrawals" -> out.array(3).number(2).map(0).nil();
            default -> out.array(1).number(6);
        }
        return Proposal.read(
                new CborReader(out.array(2).text("").bytes(new byte[32]).toBytes()));
    }

    private static byte[] bytes(JsonNode base64) {
        return Base64.getDecoder().decode(base64.asText());
    }

    private static Map<Long, JsonNode> byEpoch(String name) {
        return json(name)
                .valueStream()
                .collect(Collectors.toMap(row -> row.get(0).asLong(), row -> row.get(1)));
    }

    private static JsonNode json(String name) {
        return Uncheck.get(() -> new ObjectMapper().readTree(file(name).toFile()));
    }

    private static Path file(String name) {
        return SharedChain.path("../ledger/mainnet-governance/" + name);
    }
}
