package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.ABSTAIN;
import static dev.kedge.indexer.ledger.rules.Act.delegateVote;
import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.proposeHardFork;
import static dev.kedge.indexer.ledger.rules.Act.proposeInfo;
import static dev.kedge.indexer.ledger.rules.Act.proposeParameters;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.registerDrep;
import static dev.kedge.indexer.ledger.rules.Act.retireDrep;
import static dev.kedge.indexer.ledger.rules.Act.voteYes;
import static dev.kedge.indexer.ledger.rules.TwoPools.STAKE_3;
import static dev.kedge.indexer.support.TestChain.key;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.state.Book;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where protocol version 9 differs for DReps and pools, and what version 10 repairs. */
class Version9RulesTest {
    private static final int OLD = 11;
    private static final int NEW = 12;

    /** Version 9 leaves the staker on the old DRep's list. */
    @ParameterizedTest
    @CsvSource({"9, false", "10, true"})
    void aDelegationOutlivesTheStakersFormerDrepOnlyFromVersion10(int version, boolean kept) {
        EraChain chain = withDreps(version).add(delegateVote(3, OLD), delegateVote(3, NEW), retireDrep(OLD));

        assertThat(chain.growInto(1).state().get(Book.VOTING_STAKE, Book.ONLY).dreps())
                .isEqualTo(kept ? Map.of(choice(NEW), STAKE_3) : Map.of());
    }

    @Test
    void abstainingTakesAStakerOffItsDrepsListEvenInVersion9() {
        EraChain chain = withDreps(9).add(delegateVote(3, OLD), delegateVote(3, ABSTAIN), delegateVote(3, NEW));

        assertThat(drepOf(3, chain.add(retireDrep(OLD)))).isEqualTo(choice(NEW));
    }

    @Test
    void deregisteringTakesAStakerOnlyOffItsLastDrepsList() {
        EraChain chain = withDreps(9).add(delegateVote(3, OLD), delegateVote(3, NEW));
        chain.add(deregister(3), register(3), delegateVote(3, ABSTAIN));

        assertThat(drepOf(3, chain.add(retireDrep(NEW)))).isEqualTo(DrepChoice.ABSTAIN);
        assertThat(drepOf(3, chain.add(retireDrep(OLD)))).isNull();
    }

    @Test
    void aDelegationFromBeforeItsDrepRegisteredCountsAndOutlivesIt() {
        EraChain chain = withDreps(9).add(delegateVote(3, 13)).growInto(1);
        assertThat(chain.state().get(Book.VOTING_STAKE, Book.ONLY).dreps()).isEmpty();

        chain.add(registerDrep(13), retireDrep(13), registerDrep(13)).growInto(2);
        assertThat(chain.state().get(Book.VOTING_STAKE, Book.ONLY).dreps()).isEqualTo(Map.of(choice(13), STAKE_3));
    }

    @Test
    void version10PutsTheListsRightAndEndsDelegationsToNobody() {
        EraChain chain = withDreps(9).add(proposeHardFork(1, 10), delegateVote(1, 13), delegateVote(4, ABSTAIN));
        chain.add(delegateVote(2, 14), registerDrep(14), delegateVote(3, OLD), delegateVote(3, NEW));
        assertThat(drepOf(1, chain.growInto(1))).isEqualTo(choice(13));

        assertThat(chain.growInto(2).state().parameters().version().major()).isEqualTo(10);
        assertThat(drepOf(2, chain)).isEqualTo(choice(14));
        chain.add(registerDrep(13), retireDrep(14), retireDrep(OLD));
        assertThat(IntStream.rangeClosed(1, 4).mapToObj(staker -> drepOf(staker, chain)))
                .containsExactly(null, null, choice(NEW), DrepChoice.ABSTAIN);
    }

    /** Mainnet's DReps stay active for 20 epochs. Three have had nothing to vote on when this one registers in epoch 3. */
    @ParameterizedTest
    @CsvSource({"9, 26", "10, 23"})
    void inVersion9ANewDrepGainsTheDormantEpochsBeforeIt(int version, long expiry) {
        EraChain chain = withDreps(version).growInto(3).add(registerDrep(13), proposeInfo(1));

        assertThat(chain.state().registeredDrep(key(13)).expiry()).isEqualTo(expiry);
        assertThat(chain.state().registeredDrep(key(OLD)).expiry()).isEqualTo(23);
    }

    /** Pool 1 votes for a change of a security parameter. Pool 2 does not vote, and its account abstains or has no DRep. */
    @ParameterizedTest
    @CsvSource({"9, false, true", "10, false, false", "10, true, true"})
    void aPoolThatDoesNotVoteAbstainsInVersion9AndLaterFollowsItsAccount(
            int version, boolean abstains, boolean enacted) {
        EraChain chain = TwoPools.on(EraChain.at(version, Version9RulesTest::needingOnlyThePools));
        chain.add(abstains ? delegateVote(2, ABSTAIN) : fee(0));
        chain.add(proposeParameters(4, Map.of(Parameter.MAX_TX_SIZE, ParameterValue.of(20_000))));
        chain.add(voteYes(1, chain.state().book(Book.PROPOSALS).firstKey())).growInto(2);

        assertThat(chain.state().parameters().maxTxSize()).isEqualTo(enacted ? 20_000 : 16_384);
    }

    @Test
    void aPoolThatDoesNotVoteIsAgainstAHardForkEvenInVersion9() {
        EraChain chain = TwoPools.on(EraChain.at(9, Version9RulesTest::needingOnlyThePools))
                .add(proposeHardFork(1, 10));
        ActionId fork = chain.state().book(Book.PROPOSALS).firstKey();

        assertThat(chain.add(voteYes(1, fork))
                        .growInto(2)
                        .state()
                        .parameters()
                        .version()
                        .major())
                .isEqualTo(9);
        assertThat(chain.add(voteYes(2, fork))
                        .growInto(4)
                        .state()
                        .parameters()
                        .version()
                        .major())
                .isEqualTo(10);
    }

    private static void needingOnlyThePools(ObjectNode files) {
        EraChain.needingNoVotes(files);
        files.withObject("/conway/poolVotingThresholds")
                .put("ppSecurityGroup", 0.51)
                .put("hardForkInitiation", 0.51);
    }

    private static EraChain withDreps(int version) {
        return TwoPools.on(EraChain.at(version, EraChain::needingNoVotes).every(10))
                .add(registerDrep(OLD), registerDrep(NEW));
    }

    private static DrepChoice choice(int drep) {
        return DrepChoice.of(key(drep));
    }

    private static DrepChoice drepOf(int staker, EraChain chain) {
        return chain.state().accounts().drep(chain.state().accounts().find(key(staker)));
    }
}
