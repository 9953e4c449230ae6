package dev.kedge.api.pending;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.relay.Relay;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A follower offers the pending transactions to its node, until their fate is settled. */
class OffersTest extends WithPurses {
    private final TestLedger node = new TestLedger();

    @AfterEach
    void closeTheNode() throws IOException {
        node.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"relay", "socket"})
    void theyAreOfferedInOrderAndAgainAfterAReconnectARestartAndARollback(String way) throws Exception {
        grow();
        try (Relay overTcp = Relay.onPort(0, node.chain, TestChain.NETWORK.magic(), node)) {
            Relay relay = way.equals("relay") ? overTcp : node.relay;
            Following following = new Following(chain.genesis, relay).offering();
            Http server = way.equals("relay") ? http : index.http(node.settings(Duration.ofMinutes(1)), null);
            List<Purse.Paid> payments = Stream.iterate(
                            purses.get(0).pay(SHOP, 2 * Purse.ADA),
                            last -> last.change().pay(SHOP, 2 * Purse.ADA))
                    .limit(25)
                    .toList();
            try (Follower follower = following.into(index)) {
                payments.forEach(payment ->
                        assertThat(send(server, payment.tx()).status()).isEqualTo(202));
                assertIsOffered(payments);

                relay.hangUp();
                assertIsOffered(payments);
            }

            node.submitted.clear();
            try (Follower follower = following.into(index)) {
                assertIsOffered(payments);

                chain.add(payments.stream().map(Purse.Paid::tx).toArray(ForgedTx[]::new));
                grow();
                assertThat(pendingIn(http, "")).isEmpty();
                chain.undo(1);
                node.chain.switchTo(1, List.of(chain.add(), chain.add()));
                assertIsOffered(payments);
            }
        }
    }

    /** Gives the node the chain's last block, and waits until the index has it. */
    private void grow() {
        node.add(chain.tip(), NumberedParameters.conway(), Map.of());
        Following.awaitTip(index.url, chain.tip().header().hash());
    }

    /** A server with a socket hands each over too, and so may a connection that is ending. So others can stand between them. */
    private void assertIsOffered(List<Purse.Paid> payments) {
        String[] inOrder = payments.stream().map(Purse.Paid::hash).toArray(String[]::new);
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(node.submitted.stream()
                                .map(cbor -> Transaction.decode(cbor).hash().hex()))
                        .containsSubsequence(inOrder));
        node.submitted.clear();
    }
}
