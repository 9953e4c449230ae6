package dev.kedge.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.MiniProtocol;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replays connections to Dingo that were recorded on its devnet. */
class LocalNodeOnDingoTest {
    private static final Network DEVNET = new Network(
            "devnet", 42, Hash.of(new byte[0]), 0, 2_160, new Timeline(Instant.EPOCH, 20_000, 21_600, 0, 5_000, 60));
    private static final Credential STAKER =
            Credential.key(HexFormat.of().parseHex("074a515f7f32bf31a4f41c7417a8136e8152bfb42f06d71b389a6896"));

    @TempDir
    private Path folder;

    private RecordedNode recorded;

    @AfterEach
    void kedgeSaidWhatDingoUnderstood() throws IOException {
        recorded.close();
        assertThat(recorded.departures).isEmpty();
    }

    /** The values are those of the devnet's genesis files. */
    @Test
    void theParametersAreTheDevnets() throws Exception {
        ProtocolParameters parameters = replaying("parameters").parameters();
        assertThat(List.of(parameters.feePerByte(), parameters.fixedFee(), parameters.lovelacePerUtxoByte()))
                .extracting(BigInteger::longValue)
                .containsExactly(44L, 155_381L, 4_310L);
        assertThat(parameters.version()).isEqualTo(new ProtocolParameters.Version(11, 0));
        assertThat(parameters.costModels().values()).extracting(List::size).containsExactly(166, 175, 251);
        assertThat(parameters.prices().memory()).hasToString("577/10000");
        assertThat(parameters.governance().drepDeposit()).isEqualTo(500_000_000);
    }

    @Test
    void aPaymentIsAccepted() throws Exception {
        assertThat(replaying("accepted").submit(recordedTransaction())).isEqualTo(new LocalNode.Verdict.Accepted());
    }

    /** Dingo gives these bytes for every failure. They start like ValueNotConservedUTxO, and must not be taken for it. */
    @Test
    void aDoubleSpendIsRejectedWithAReasonThatIsNotTheLedgers() throws Exception {
        assertThat(replaying("rejected").submit(recordedTransaction()))
                .isInstanceOfSatisfying(LocalNode.Verdict.Rejected.class, verdict -> {
                    assertThat(verdict.reason().cbor().hex()).isEqualTo("818206818200820082068104");
                    assertThat(verdict.reason().failures()).isEmpty();
                });
    }

    @Test
    void aDelegatedAccountHasNoRewardsYet() throws Exception {
        assertThat(replaying("rewards").rewards(STAKER, recordedBlock()))
                .isEqualTo(new LocalNode.Rewards.Known(BigInteger.ZERO));
    }

    @Test
    void theTipsRewardsAreNotPassedOffAsAnOlderBlocks() throws Exception {
        assertThat(replaying("rewards-at-an-old-block").rewards(STAKER, recordedBlock()))
                .isEqualTo(new LocalNode.Rewards.AtAnotherBlock());
    }

    private LocalNode replaying(String recording) throws IOException {
        recorded = new RecordedNode("dingo/" + recording, folder.resolve("socket"));
        return new LocalNode((NodeAddress.Local) recorded.address, DEVNET, Duration.ofMinutes(1));
    }

    private byte[] recordedTransaction() {
        Span message = Span.of(recorded.firstRequest(MiniProtocol.LOCAL_TX_SUBMISSION));
        return ((LocalTxSubmission.Submit) LocalTxSubmission.decode(message))
                .transaction()
                .copy();
    }

    private Point recordedBlock() {
        return ((LocalStateQuery.Acquire)
                        LocalStateQuery.decode(Span.of(recorded.firstRequest(MiniProtocol.LOCAL_STATE_QUERY))))
                .point();
    }
}
