package dev.kedge.indexer.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.node.LocalNode;
import dev.kedge.node.NodeAddress;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.dev.DevChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.store.ledger.LedgerLoader;
import dev.kedge.store.sql.Sessions;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger of an index checks every withdrawal and the pots, so it follows only a chain that obeys it. */
class SimulatedLedgerTest {
    private static final int EPOCH_LENGTH = 300;
    private static final int LAST_EPOCH = 14;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLedgerFollowsAGeneratedChainThroughForksOverBoundaries(long seed) {
        ChainGenerator generator = new ChainGenerator(ChainShape.small(seed).withEpochLength(EPOCH_LENGTH));
        LedgerState generators = generator.ledger().state();
        Random random = new Random(seed);
        List<ForgedBlock> blocks = new ArrayList<>();
        int forksOverBoundaries = 0;
        boolean aPoolRetired = false;
        try (TestWriter index = new TestWriter()) {
            index.writer().startAtGenesis(generator.genesis(), false);
            blocks.addAll(Stream.generate(generator::next).limit(20).toList());
            index.append(blocks);
            while (generators.epoch() < LAST_EPOCH) {
                long before = generators.epoch();
                int depth = 1 + random.nextInt(12);
                generator.undo(depth);
                forksOverBoundaries += generators.epoch() < before ? 1 : 0;
                blocks.subList(blocks.size() - depth, blocks.size()).clear();
                List<ForgedBlock> branch =
                        Stream.generate(generator::next).limit(depth + 12L).toList();
                index.switchTo(blocks.get(blocks.size() - 1).header().hash(), branch);
                blocks.addAll(branch);
                aPoolRetired |= generators.book(Book.POOLS).values().stream().anyMatch(Pool::retired);
            }

            assertThat(forksOverBoundaries).isGreaterThan(2);
            assertThat(aPoolRetired).isTrue();
            TestWriter.assertLedgerFollows(index.url);
            LedgerState indexed = Sessions.read(index.url, sql -> sql.connectionResult(LedgerLoader::load));
            assertThat(indexed.figures().all()).isEqualTo(generators.figures().all());
            assertThat(indexed.book(Book.EPOCHS).values().stream().map(EpochStart::pots))
                    .hasSizeGreaterThan(LAST_EPOCH)
                    .isEqualTo(generators.book(Book.EPOCHS).values().stream()
                            .map(EpochStart::pots)
                            .toList());
        }

        BlockReader reader = generator.genesis().network().blockReader();
        List<Credential> paidOut = blocks.stream()
                .flatMap(block -> reader.read(Span.of(block.cbor())).transactions().stream())
                .filter(Transaction::valid)
                .flatMap(tx -> tx.withdrawals().stream())
                .filter(withdrawal -> withdrawal.lovelace().signum() > 0)
                .map(withdrawal -> withdrawal.account().stake())
                .toList();
        assertThat(paidOut)
                .containsAnyElementsOf(generator.cast().poolOwners())
                .containsAnyElementsOf(generator.cast().stakeCredentials());
    }

    /** A follower on a socket stops the ledger if the node's parameters differ. */
    @Test
    void theDemosNodeAnswersWhatTheIndexedLedgerHolds(@TempDir Path folder) throws Exception {
        DevChain chain = new DevChain(
                ChainShape.small(4).withEpochLength(EPOCH_LENGTH),
                "dev",
                List.of(new Genesis.Fund(TestChain.enterprise(1), BigInteger.valueOf(TestChain.FUND))),
                () -> 0,
                new NoUsers());
        for (int step = 1; step <= 120; step++) {
            chain.advance(20L * step, step % 5 == 0 ? DevChain.DEEPEST_FORK : 0);
        }
        Network network = chain.genesis().network();
        Path socket = folder.resolve("socket");
        try (Relay relay = Relay.onSocket(socket, chain.blocks(), network.magic(), chain);
                TestWriter index = new TestWriter();
                Follower follower = new Following(chain.genesis(), relay).into(index)) {
            Point tip = chain.tip().block();
            Following.awaitTip(index.url, tip.hash());
            TestWriter.assertLedgerFollows(index.url);
            LedgerState indexed = Sessions.read(index.url, sql -> sql.connectionResult(LedgerLoader::load));
            LocalNode node = new LocalNode(new NodeAddress.Local(socket), network, Duration.ofMinutes(1));

            assertThat(node.parameters()).isEqualTo(indexed.parameters());
            Accounts accounts = indexed.accounts();
            assertThat(accounts.select(account -> accounts.balance(account) > 0))
                    .isNotEmpty();
            for (int account = 0; account < accounts.size(); account++) {
                assertThat(node.rewards(accounts.credential(account), tip))
                        .isEqualTo(new LocalNode.Rewards.Known(BigInteger.valueOf(accounts.balance(account))));
            }
        }
    }

    private static final class NoUsers implements DevChain.Listener {
        @Override
        public void included(Hash tx, Header block) {}

        @Override
        public void undone(Hash tx, Header block, int heldBackBlocks) {}

        @Override
        public void dropped(Hash tx) {}
    }
}
