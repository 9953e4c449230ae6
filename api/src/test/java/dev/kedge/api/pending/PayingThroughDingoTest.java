package dev.kedge.api.pending;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.TxSubmission;
import dev.kedge.indexer.follow.FollowSettings;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.follow.Since;
import dev.kedge.node.RecordedNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two chained payments by Lucid go to Dingo's devnet over TCP and into its third block, as they were recorded. */
class PayingThroughDingoTest {
    private static final String PAYEE = "addr_test1vpfwv0ezc5g8a4mkku8hhy3y3vp92t7s3ul8g778g5yegsgalc6gc";
    private static final String OFFERS = "dingo/pay-offers";

    @Test
    void kedgeSendsTheBytesThatDingoTook() throws Exception {
        Genesis devnet = NodeConfig.read(SharedChain.path("genesis/devnet/config.json"));
        List<String> payments = RecordedNode.requestsIn(OFFERS, MiniProtocol.TX_SUBMISSION).stream()
                .map(message -> TxSubmission.decode(Span.of(message)))
                .flatMap(message ->
                        message instanceof TxSubmission.ReplyTxs reply ? reply.transactions().stream() : Stream.empty())
                .map(tx -> tx.cbor().hex())
                .toList();

        try (TestIndex index = new TestIndex();
                RecordedNode dingo = new RecordedNode(List.of("dingo/pay-follow", OFFERS), null);
                Follower follower = Follower.start(
                        index.url,
                        FollowSettings.standard(
                                List.of(dingo.address), devnet.network(), () -> devnet, new Since.Origin(), false),
                        new SimpleMeterRegistry())) {
            follower.caughtUp().get();
            Http http = index.http();
            List<String> hashes = payments.stream()
                    .map(payment -> http.post("/v1/transactions", payment)
                            .body()
                            .required("hash")
                            .asText())
                    .toList();
            eventually(() -> dingo.hasPlayed(1, MiniProtocol.TX_SUBMISSION));
            assertThat(WithPurses.pendingIn(http, "")).hasSize(2).isEqualTo(hashes);

            dingo.resume();
            eventually(() -> WithPurses.pendingIn(http, "").isEmpty());
            assertThat(hashes)
                    .allMatch(hash -> http.get("/v1/pending/" + hash)
                                    .ok()
                                    .at("/block/height")
                                    .asInt()
                            == 3);
            assertThat(http.get("/v1/balance?address=" + PAYEE)
                            .ok()
                            .get("lovelace")
                            .asLong())
                    .isEqualTo(11_000_000);
            assertThat(dingo.departures).isEmpty();
        }
    }
}
