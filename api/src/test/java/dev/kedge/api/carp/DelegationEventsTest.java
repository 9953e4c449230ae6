package dev.kedge.api.carp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.query.access.Ticket;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.staking.DelegationReplay;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A delegation is worked out from a few of its certificates. That must give what all of them give, whatever they are. */
class DelegationEventsTest {
    private static final int STAKERS = 3;
    private static final int BLOCKS = 60;
    private static final long PREVIEW_EPOCH = 86_400;

    /** The blocks start a few epochs before Preview's hard fork to version 10, and end a few after it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theFewCertificatesThatAreReadDecideAsAllOfThemDo(long seed) {
        Random random = new Random(seed);
        Network network = PublicNetwork.PREVIEW.genesis().network();
        long hardFork = PublicNetwork.PREVIEW.version10Epoch();
        List<ForgedBlock> blocks = new ArrayList<>();
        List<Transaction> transactions = new ArrayList<>();
        for (long slot = (hardFork - 4) * PREVIEW_EPOCH; blocks.size() < BLOCKS; slot += PREVIEW_EPOCH / 4) {
            TxBuilder builder = new TxBuilder().ttl(BigInteger.valueOf(slot));
            for (int left = 1 + random.nextInt(8); left > 0; left--) {
                builder.certificate(TestChain.hex(certificate(random, slot / PREVIEW_EPOCH)));
            }
            ForgedBlock block = BlockForge.forge(
                    blocks.isEmpty() ? null : blocks.get(blocks.size() - 1).header(),
                    slot,
                    List.of(builder.build()),
                    0,
                    10);
            blocks.add(block);
            transactions.addAll(
                    network.blockReader().read(Span.of(block.cbor())).transactions());
        }
        try (TestIndex index = new TestIndex()) {
            index.writer().startAtGenesis(new Genesis(network, List.of()), false);
            index.append(blocks);
            try (Snapshots snapshots = Snapshots.single(index.url)) {
                for (int staker = 0; staker < STAKERS; staker++) {
                    for (Delegation.Log log : Delegation.Log.values()) {
                        Credential credential = key(staker);
                        DelegationState whole = new DelegationState(
                                network.timeline(), hardFork, log, DelegationState.InForce.NEVER, false);
                        for (int at = 0; at < BLOCKS; at++) {
                            long slot = blocks.get(at).header().slot();
                            apply(transactions.get(at), slot, credential, log, whole);
                            DelegationState.InForce found = snapshots.read(
                                    Ticket.UNRESTRICTED,
                                    snapshot -> new DelegationReplay(snapshot, credential, log, slot).inForce());
                            assertThat(found)
                                    .as("staker %d, %s, block %d", staker, log, at)
                                    .isEqualTo(whole.at(slot));
                        }
                    }
                }
            }
        }
    }

    private static void apply(Transaction tx, long slot, Credential staker, Delegation.Log log, DelegationState state) {
        Map<Integer, Runnable> byPlace = new TreeMap<>();
        tx.delegations().stream()
                .filter(own -> own.log() == log && own.staker().equals(staker))
                .forEach(own -> byPlace.put(
                        own.certificate(),
                        () -> state.delegate(slot, Position.firstOf(slot), own.target(), own.stance())));
        tx.registrations().stream()
                .filter(registration -> registration.log() == log)
                .forEach(registration -> byPlace.put(
                        registration.certificate(), () -> state.register(slot, Position.firstOf(slot), registration)));
        byPlace.values().forEach(Runnable::run);
    }

    /** A staker mostly names the same target again. */
    private static String certificate(Random random, long epoch) {
        int number = random.nextInt(STAKERS);
        Credential staker = key(number);
        Credential usual = key(10 + (number + (random.nextInt(6) == 0 ? 1 : 0)) % 2);
        Credential any = key(10 + random.nextInt(2));
        return switch (random.nextInt(12)) {
            case 0 ->
                "8a03581c" + any.hashHex() + "400000d81e820102581d"
                        + TestChain.reward(9).hex() + "8080f6";
            case 1 -> "8304581c" + any.hashHex() + "19%04x".formatted(epoch + 1 + random.nextInt(2));
            case 2 -> "8410" + any + "00f6";
            case 3 -> "8311" + any + "00";
            case 4 -> random.nextBoolean() ? "8201" + staker : "8309" + staker + "8102";
            case 5, 6, 7 -> "8309" + staker + usual;
            default -> "8302" + staker + "581c" + usual.hashHex();
        };
    }

    private static Credential key(int number) {
        return TestChain.key(number);
    }
}
