package dev.kedge.indexer.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.node.LocalNode;
import dev.kedge.node.NodeAddress;
import dev.kedge.node.RecordedNode;
import dev.kedge.store.sql.Sessions;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows Dingo's devnet from genesis to a payment by Lucid, as it was recorded. */
class FollowingDingoTest {
    private static final Hash TIP = Hash.fromHex("81c69c5615b8ee81c5a3359ba5b118ac4ebe9c6219f574951440be9a02df44dd");

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "socket"})
    void theUtxosAreThoseThatDingoHad(String way, @TempDir Path folder) throws Exception {
        Genesis devnet = NodeConfig.read(SharedChain.path("genesis/devnet/config.json"));
        try (TestWriter index = new TestWriter();
                RecordedNode dingo =
                        new RecordedNode("dingo/follow-" + way, way.equals("tcp") ? null : folder.resolve("socket"));
                Follower follower = Follower.start(
                        index.url,
                        FollowSettings.standard(
                                List.of(dingo.address), devnet.network(), () -> devnet, new Since.Origin(), false),
                        new SimpleMeterRegistry())) {
            Following.awaitTip(index.url, TIP);
            follower.caughtUp().get();
            assertThat(dingo.departures).isEmpty();
            List<Long> unspent = Sessions.read(
                    index.url, sql -> sql.fetch("SELECT lovelace FROM utxo").getValues(0, Long.class));
            assertThat(unspent).containsExactlyInAnyOrder(900_000_000_000L, 899_994_833_971L, 5_000_000L);
            index.assertSound();
        }
    }

    /** The genesis has 0 for the two that differ, and Dingo gave mainnet's values. */
    @Test
    void theLedgerHasTheParametersThatDingoGaveButForTwo(@TempDir Path folder) throws Exception {
        Genesis devnet = NodeConfig.read(SharedChain.path("genesis/devnet/config.json"));
        Ledger ledger = new Ledger(devnet.ledger().read(), devnet.network().timeline(), new LedgerState());
        ledger.advanceTo(0, Era.CONWAY);
        try (RecordedNode dingo = new RecordedNode("dingo/parameters", folder.resolve("socket"))) {
            ProtocolParameters ofDingo = new LocalNode(
                            (NodeAddress.Local) dingo.address, devnet.network(), Duration.ofMinutes(1))
                    .parameters();

            assertThat(ledger.state().parameters().differencesFrom(ofDingo))
                    .containsExactly(Parameter.STAKE_DEPOSIT, Parameter.MIN_POOL_COST);
        }
    }
}
