package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.checks.FactsInMemory;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.TransactionChecks;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.TrackedProposal.Status;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedGovernanceTest {
    /** The generator only guesses at prices, and does not hash its scripts' data. */
    private static final Set<String> NOT_KEPT =
            Set.of("BabbageOutputTooSmallUTxO", "FeeTooSmallUTxO", "PPViewHashesDontMatch");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void byEpochTenThereAreProposalsAndDrepsOfEveryStatusThoughTheChainForks(long seed) {
        Replay chain = forkingUpTo(10, ChainShape.small(seed).withEpochLength(400));
        LedgerState ledger = chain.generator.ledger().state();
        Collection<TrackedProposal> proposals = ledger.book(Book.PROPOSALS).values();
        List<Credential> dreps = chain.generator.cast().dreps();

        assertThat(proposals.stream().map(proposal -> proposal.action().type()).distinct())
                .hasSize(7);
        assertThat(proposals).extracting(TrackedProposal::status).contains(Status.OPEN, Status.DROPPED);
        assertThat(proposals)
                .filteredOn(proposal -> proposal.status() == Status.ENACTED)
                .extracting(proposal -> proposal.action().type())
                .containsOnly("parameter_change", "treasury_withdrawals", "new_constitution", "update_committee");
        assertThat(proposals)
                .filteredOn(proposal -> proposal.status() == Status.EXPIRED)
                .anyMatch(proposal ->
                        proposal.tally().dreps().no() > proposal.tally().dreps().yes());
        assertThat(proposals)
                .filteredOn(proposal -> proposal.status() == Status.OPEN && proposal.tally() != null)
                .anyMatch(proposal -> Stream.of(
                                proposal.tally().committee(), proposal.tally().dreps())
                        .allMatch(count -> count.yes() > 0 && count.no() > 0))
                .anyMatch(proposal -> proposal.tally().pools().no() > 0);
        assertThat(ledger.registeredDrep(dreps.get(0)).expiry()).isGreaterThanOrEqualTo(ledger.epoch());
        assertThat(ledger.registeredDrep(dreps.get(dreps.size() - 2)).expiry()).isLessThan(ledger.epoch());
        assertThat(ledger.get(Book.DREPS, dreps.get(dreps.size() - 1)).registered())
                .isFalse();
    }

    @Test
    void aNodeWouldTakeEveryCertificateProposalAndVoteOverManyEpochsAndForks() {
        for (ChainShape shape : List.of(
                ChainShape.small(5).withEpochLength(200),
                ChainShape.mainnetLike(6).withMeanTransactions(8).withEpochLength(200))) {
            Replay chain = forkingUpTo(30, shape);

            Registry.check(chain);
            assertThat(rulesBrokenBy(chain)).isSubsetOf(NOT_KEPT);
        }
    }

    private static Replay forkingUpTo(long epoch, ChainShape shape) {
        Replay chain = new Replay(shape);
        Dice dice = new Dice(shape, 2);
        while (chain.generator.ledger().state().epoch() < epoch) {
            chain.extend(12).undo(dice.below(10));
        }
        return chain;
    }

    /** Judges the branch that won, on a ledger that has seen no other. */
    private static Set<String> rulesBrokenBy(Replay chain) {
        Genesis genesis = chain.generator.genesis();
        ChainLedger ledger = new ChainLedger(genesis);
        Map<OutputRef, Output> outputs = new HashMap<>();
        Consumer<Transaction> create =
                tx -> tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), output));
        genesis.block().transactions().forEach(create);
        Set<String> broken = new TreeSet<>();
        for (Block block : chain.blocks) {
            long slot = block.header().slot();
            ledger.openBlock(slot);
            ledger.countBlockOf(block.production().issuer());
            for (Transaction tx : block.transactions()) {
                Failures failures = new TransactionChecks(genesis.network(), slot, Long.MAX_VALUE)
                        .checkAgain(inPieces(tx), new FactsInMemory(ledger.state(), outputs))
                        .failures();
                if (!failures.isEmpty()) {
                    failures.rejection().failures().forEach(failure -> broken.add(failure.rule()));
                }
                ledger.apply(tx, tx.consumes().stream().map(outputs::remove).toList());
                create.accept(tx);
            }
            ledger.closeBlock();
        }
        return broken;
    }

    /** A node's decoder would refuse the generator's scripts. */
    private static SubmittedTx inPieces(Transaction tx) {
        CborReader.Items pieces = new CborReader(tx.cbor()).array();
        return new SubmittedTx(
                tx, pieces.item().span().copy(), pieces.item().span().copy(), null);
    }
}
