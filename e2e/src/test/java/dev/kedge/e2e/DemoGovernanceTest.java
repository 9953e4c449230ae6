package dev.kedge.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.api.model.Result;
import com.bloxbean.cardano.client.backend.blockfrost.service.BFBackendService;
import com.bloxbean.cardano.client.common.model.Networks;
import com.bloxbean.cardano.client.function.helper.SignerProviders;
import com.bloxbean.cardano.client.quicktx.QuickTxBuilder;
import com.bloxbean.cardano.client.quicktx.Tx;
import com.bloxbean.cardano.client.transaction.spec.ProtocolParamUpdate;
import com.bloxbean.cardano.client.transaction.spec.ProtocolVersion;
import com.bloxbean.cardano.client.transaction.spec.Withdrawal;
import com.bloxbean.cardano.client.transaction.spec.governance.Anchor;
import com.bloxbean.cardano.client.transaction.spec.governance.DRep;
import com.bloxbean.cardano.client.transaction.spec.governance.Vote;
import com.bloxbean.cardano.client.transaction.spec.governance.Voter;
import com.bloxbean.cardano.client.transaction.spec.governance.VoterType;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.GovAction;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.GovActionId;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.HardForkInitiationAction;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.ParameterChangeAction;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.TreasuryWithdrawalsAction;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.cli.demo.DemoNetwork;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.node.NodeAddress;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.relay.Relay;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** cardano-client-lib takes part in the governance of the demo's chain. The test moves that chain's clock, so it waits for no epoch. */
class DemoGovernanceTest {
    private static final long ADA = 1_000_000;
    private static final int EPOCH = DemoNetwork.SHORTEST_EPOCH;
    private static final int BLOCKS_TO_VOTE = 40;

    /** A proposal expires at the seventh boundary, and its deposit comes back at the eighth. */
    private static final int EPOCHS_TO_END = 8;

    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

    private final Account user = new Account(Networks.preview());
    private final DemoNetwork network = DemoNetwork.withEpochsOf(EPOCH, NOW);
    private final AtomicLong slot = new AtomicLong(network.slotAt(NOW));
    private final DevChain chain =
            network.newChain(1, List.of(new Address(user.getBaseAddress().getBytes())), slot::get);
    private TestIndex index;
    private Http http;

    @Test
    void aUsersDrepVotesAndTheirProposalsAreEnactedOrExpire(@TempDir Path folder) throws Exception {
        Path socket = folder.resolve("socket");
        try (Relay relay = Relay.onSocket(
                        socket, chain.blocks(), chain.genesis().network().magic(), chain);
                TestIndex opened = new TestIndex();
                Follower follower = new Following(chain.genesis(), relay).into(opened)) {
            index = opened;
            http = index.http(new NodeSettings(new NodeAddress.Local(socket), null, Duration.ofMinutes(1)), null);
            grow(1);
            assertThat(http.walk("/v1/proposals?limit=100", "/status"))
                    .as("from the history")
                    .contains("open", "enacted", "expired", "dropped");
            assertThat(http.walk("/v1/dreps?limit=100", "/status")).contains("active", "inactive", "retired");

            submit(new Tx().registerStakeAddress(user.baseAddress()).registerDRep(user));
            submit(new Tx()
                    .delegateVotingPowerTo(
                            user.baseAddress(),
                            DRep.addrKeyHash(user.drepCredential().getBytes())));
            GovActionId granted = propose(grantOf(7), "");
            GovActionId cheaper = propose(change(ProtocolParamUpdate.builder().minFeeA(BigInteger.TEN)), "");
            GovActionId opposed = propose(grantOf(8), "#oppose");
            GovActionId neglected = propose(grantOf(9), "#neglect");
            GovActionId hardFork = propose(new HardForkInitiationAction(null, new ProtocolVersion(11, 0)), "");
            submit(voteFor(opposed));
            grow(BLOCKS_TO_VOTE);
            for (int epoch = 0; epoch < EPOCHS_TO_END; epoch++) {
                chain.advance(slot.addAndGet(EPOCH), 0);
            }
            grow(1);

            assertThat(Stream.of(granted, cheaper).map(this::proposal))
                    .extracting(proposal -> proposal.get("status").asText())
                    .containsOnly("enacted");
            assertThat(Stream.of(opposed, neglected, hardFork).map(this::proposal))
                    .extracting(proposal -> proposal.get("status").asText())
                    .containsOnly("expired");
            assertThat(http.get("/v1/parameters").ok().get("txFeePerByte").asLong())
                    .isEqualTo(10);
            assertThat(http.walk("/v1/rewards?type=treasury&account=" + user.stakeAddress(), "/lovelace"))
                    .containsExactly(String.valueOf(7 * ADA));
            assertThat(http.walk("/v1/rewards?type=refund&account=" + user.stakeAddress(), "/lovelace").stream()
                            .mapToLong(Long::parseLong)
                            .sum())
                    .isEqualTo(5 * 1_000 * ADA);
            assertThat(http.walk("/v1/votes?voter=" + user.drepId(), "/choice")).containsExactly("yes");
            assertThat(proposal(neglected).at("/tally/committee/yes").asLong()).isPositive();
            assertThat(proposal(hardFork).at("/tally/committee/yes").asLong()).isZero();
            assertThat(complete(voteFor(opposed)).getResponse()).contains("GovActionsDoNotExist");
        }
    }

    private GovAction grantOf(long ada) {
        return new TreasuryWithdrawalsAction(
                List.of(new Withdrawal(user.stakeAddress(), BigInteger.valueOf(ada * ADA))), null);
    }

    private GovAction change(ProtocolParamUpdate.ProtocolParamUpdateBuilder update) {
        String[] enacted = http.walk("/v1/proposals?type=parameter_change&status=enacted", "/action")
                .get(0)
                .split("#", -1);
        return new ParameterChangeAction(
                new GovActionId(enacted[0], Integer.parseInt(enacted[1])), update.build(), null);
    }

    private Tx voteFor(GovActionId action) {
        return new Tx().createVote(new Voter(VoterType.DREP_KEY_HASH, user.drepCredential()), action, Vote.YES);
    }

    private GovActionId propose(GovAction action, String urlEnding) {
        Anchor anchor = new Anchor("https://proposal.invalid/" + urlEnding, new byte[32]);
        return new GovActionId(submit(new Tx().createProposal(action, user.stakeAddress(), anchor)), 0);
    }

    private JsonNode proposal(GovActionId action) {
        return http.get("/v1/proposals/" + action.getTransactionId() + "%230").ok();
    }

    /** A fork undoes the transaction's first block, and may hold it back for three more. */
    private String submit(Tx tx) {
        Result<String> result = complete(tx);
        assertThat(result.isSuccessful()).as(result.getResponse()).isTrue();
        chain.advance(slot.addAndGet(2), 0);
        chain.advance(slot.addAndGet(2), 1);
        grow(3);
        return result.getValue();
    }

    private Result<String> complete(Tx tx) {
        return new QuickTxBuilder(new BFBackendService(http.base() + "/api/v0/", ""))
                .compose(tx.from(user.baseAddress()))
                .withSigner(SignerProviders.signerFrom(user))
                .withSigner(SignerProviders.stakeKeySignerFrom(user))
                .withSigner(SignerProviders.drepKeySignerFrom(user))
                .complete();
    }

    private void grow(int blocks) {
        for (int left = blocks; left > 0; left--) {
            chain.advance(slot.addAndGet(2), 0);
        }
        Following.awaitTip(index.url, chain.tip().block().hash());
    }
}
