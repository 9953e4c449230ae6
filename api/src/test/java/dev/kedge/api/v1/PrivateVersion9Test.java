package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Until a private network reaches protocol version 10, a DRep's retirement also ends the delegations that have left it. */
class PrivateVersion9Test {
    private static final int EPOCH_LENGTH = 500;

    private final TestIndex index = new TestIndex();
    private Header last;

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void itStaysAtVersion9UntilAHardForkCanHavePassed() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        ForgedTx proposal = proposeHardFork();
        assertThat(keepsItsNewDrepIn(2)).as("a proposal that nobody votes on").isFalse();

        poolVotesYes(3, proposal);
        assertThat(keepsItsNewDrepIn(4)).isFalse();
    }

    @Test
    void onceItMayHavePassedOnlyWhatDependsOnThatIsRefusedUntilANodeTells() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        poolVotesYes(1, proposeHardFork());
        assertThat(keepsItsNewDrepIn(2)).isFalse();
        add(3, leavesADrepThatRetires(3).certificate(hex("8309" + key(50) + key(203))));

        assertUndecided("/v1/accounts/" + reward(3));
        assertThat(hasADrep(2)).as("ended under version 9").isFalse();
        assertThat(hasADrep(50)).as("the same under both versions").isTrue();

        index.writer().store(parameters(3, 9));
        assertThat(hasADrep(3)).as("the hard fork did not pass").isFalse();
    }

    @Test
    void aLaterVoteChangesNothingAsOfAnEarlierBlock() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        ForgedTx proposal = proposeHardFork();
        poolVotesYes(1, proposal);
        add(3, leavesADrepThatRetires(3));
        String asOfThen = "/v1/accounts/" + reward(3) + "?until=" + last.hash();
        JsonNode before = index.http().get(asOfThen).body();

        poolVotesYes(4, proposal);
        assertThat(index.http().get(asOfThen).body()).isEqualTo(before);
        assertUndecided(asOfThen);
    }

    @Test
    void aStartBetweenTheEarliestAndTheLatestCountsToo() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        poolVotesYes(1, proposeHardFork());
        // Only a hard fork in epoch 4 finds the DRep unregistered, and so ends the delegation.
        add(3, new TxBuilder().certificate(hex("8309" + key(3) + key(103))));
        add(4, new TxBuilder().certificate(hex("8410" + key(103) + "00f6")));

        assertUndecided("/v1/accounts/" + reward(3));
    }

    @Test
    void anIndexOfSomeSubjectsCannotTellThatNobodyVoted() throws IOException {
        try (TestIndex matched = TestIndex.matching(genesis(9), List.of(key(3)))) {
            matched.append(BlockForge.forge(
                    null, 3L * EPOCH_LENGTH, List.of(leavesADrepThatRetires(3).build()), 0, 10));

            assertThat(matched.http().get("/v1/accounts/" + reward(3)).body().toString())
                    .contains("protocol version 10");
        }
    }

    @Test
    void theParametersThatANodeGaveDecide() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        index.writer().store(parameters(1, 9));
        index.writer().store(parameters(2, 10));

        assertThat(IntStream.of(0, 1, 2).mapToObj(this::keepsItsNewDrepIn)).containsExactly(false, false, true);
        assertThat(index.http().get("/v1/parameters?epoch=0").status()).isNotIn(200, 500);
    }

    @Test
    void theEpochOfTheHardForkIsFoundAmongManyWithGapsBetweenThem() throws IOException {
        index.writer().startAtGenesis(genesis(9), false);
        IntStream.of(1, 2, 6, 7, 8, 9, 20, 45)
                .forEach(epoch -> index.writer().store(parameters(epoch, epoch < 8 ? 9 : 10)));

        assertThat(IntStream.of(3, 7, 8, 10).mapToObj(this::keepsItsNewDrepIn))
                .containsExactly(false, false, true, true);
    }

    @Test
    void anIndexThatDidNotStoreTheVersionTakesItFromTheGenesisFiles() throws IOException {
        index.writer().startAtGenesis(genesis(10), false);
        assertThat(keepsItsNewDrepIn(0)).isTrue();

        index.upgrade(genesis(9));
        assertThat(hasADrep(0)).isFalse();
    }

    @Test
    void blockfrostKnowsAStakerThatOnlyTheGenesisFilesName() throws IOException {
        index.writer().startAtGenesis(genesis(10), false);

        assertThat(index.http().get("/api/v0/accounts/" + reward(99) + "/utxos").ok())
                .isEmpty();
    }

    private Genesis genesis(int version) throws IOException {
        Files.writeString(folder.resolve("byron.json"), """
                {"blockVersionData": {"slotDuration": "20000"}, "protocolConsts": {"k": 10, "protocolMagic": 42}, "startTime": 0}""");
        Files.writeString(folder.resolve("shelley.json"), """
                {"slotLength": 1, "epochLength": %d, "protocolParams": {"protocolVersion": {"major": %d, "minor": 0}},
                 "staking": {"stake": {"%s": "%s"}}}""".formatted(
                        EPOCH_LENGTH, version, key(99).hashHex(), key(98).hashHex()));
        return NodeConfig.read(Files.writeString(
                folder.resolve("config.yaml"),
                "{ByronGenesisFile: byron.json, ShelleyGenesisFile: shelley.json, TestShelleyHardForkAtEpoch: 0}"));
    }

    private static ProtocolParameters parameters(long epoch, int version) {
        String numbered = NumberedParameters.conway().hex();
        return ProtocolParameters.decode(
                epoch, Span.of(hex(numbered.replace("82187018d4", "82%02x00".formatted(version)))));
    }

    private ForgedTx proposeHardFork() {
        return add(
                0,
                new TxBuilder()
                        .item(20, hex("8401581d" + reward(1).hex() + "8301f6820a00" + "82605820" + "00".repeat(32))));
    }

    private void poolVotesYes(int epoch, ForgedTx proposal) {
        add(
                epoch,
                new TxBuilder()
                        .field(
                                19,
                                hex("a18204581c" + key(epoch).hashHex() + "a1825820" + proposal.hash() + "008201f6")));
    }

    private void assertUndecided(String path) {
        Http.Answer answer = index.http().get(path);
        assertThat(answer.status()).as(answer.body().toString()).isEqualTo(422);
        assertThat(answer.body().toString()).contains("protocol version 10", "--node-socket");
    }

    private boolean keepsItsNewDrepIn(int epoch) {
        add(epoch, leavesADrepThatRetires(epoch));
        return hasADrep(epoch);
    }

    /** The staker with the epoch's number moves from one new DRep to another, and the first one retires. */
    private static TxBuilder leavesADrepThatRetires(int epoch) {
        TxBuilder moves = new TxBuilder();
        Stream.of(
                        "8410" + key(100 + epoch) + "00f6",
                        "8410" + key(200 + epoch) + "00f6",
                        "8309" + key(epoch) + key(100 + epoch),
                        "8309" + key(epoch) + key(200 + epoch),
                        "8311" + key(100 + epoch) + "00")
                .forEach(certificate -> moves.certificate(hex(certificate)));
        return moves;
    }

    private boolean hasADrep(int staker) {
        return index.http().get("/v1/accounts/" + reward(staker)).ok().hasNonNull("drep");
    }

    private ForgedTx add(int epoch, TxBuilder builder) {
        ForgedTx tx = builder.build();
        ForgedBlock block = BlockForge.forge(last, (long) epoch * EPOCH_LENGTH, List.of(tx), 0, 10);
        last = block.header();
        index.append(block);
        return tx;
    }
}
