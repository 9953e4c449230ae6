package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.ACTION_DEPOSIT;
import static dev.kedge.indexer.ledger.rules.Act.fraction;
import static dev.kedge.indexer.ledger.rules.Act.proposeParameters;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.update;
import static dev.kedge.indexer.ledger.rules.Act.version;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the parameters change before Conway, and what each era brings. */
class UpdateRulesTest {
    private static final long AT_GENESIS = 150;

    private final EraChain chain = EraChain.at(2).every(10);

    @Test
    void aQuorumMayGatherOverSeveralTransactions() {
        chain.add(update(0, poolCount(500), 0, 1, 2)).add(update(0, poolCount(500), 5, 6));

        assertThat(poolCountIn(0)).isEqualTo(AT_GENESIS);
        assertThat(poolCountIn(1)).isEqualTo(500);
        assertThat(poolCountIn(2)).isEqualTo(500);
    }

    @Test
    void aKeyCountsOnceAndOnlyForItsLastProposal() {
        chain.add(update(0, poolCount(500)), update(0, poolCount(500), 0), update(0, poolCount(600), 4));

        assertThat(poolCountIn(1)).isEqualTo(AT_GENESIS);
    }

    @Test
    void theKeysMustAgreeOnTheWholeUpdate() {
        Map<Parameter, ParameterValue> more = new HashMap<>(poolCount(500));
        more.put(Parameter.MIN_POOL_COST, ParameterValue.of(1));
        chain.add(update(0, poolCount(500), 0, 1, 2), update(0, more, 3, 4, 5, 6));

        assertThat(poolCountIn(1)).isEqualTo(AT_GENESIS);
    }

    @Test
    void equalFractionsAgreeHoweverTheyAreWritten() {
        chain.add(
                update(0, Map.of(Parameter.DECENTRALISATION, fraction(9, 10)), 0, 1),
                update(0, Map.of(Parameter.DECENTRALISATION, fraction(90, 100)), 2, 3, 4));

        assertThat(chain.growInto(1).state().parameters().decentralisation()).hasToString("9/10");
    }

    @Test
    void proposalsThatMissTheQuorumLapse() {
        chain.add(update(0, poolCount(500), 0, 1, 2, 3)).growInto(1).add(update(1, poolCount(500), 4));

        assertThat(poolCountIn(2)).isEqualTo(AT_GENESIS);
    }

    /** From two stability windows before an epoch's end, a proposal is one for the next epoch. */
    @Test
    void aLateProposalCountsWithThoseOfTheNextEpoch() {
        chain.add(update(0, poolCount(300))).addInSlot(40, update(1, poolCount(500), 0, 1, 2));

        assertThat(poolCountIn(1)).isEqualTo(300);
        chain.add(update(1, poolCount(500), 3, 4));
        assertThat(poolCountIn(2)).isEqualTo(500);
    }

    @Test
    void lateProposalsAreAllDroppedIfOneHasAVersionThatNoLongerFollows() {
        chain.forkTo(3).addInSlot(40, update(1, poolCount(500)), update(1, version(3), 6));

        assertThat(poolCountIn(2)).isEqualTo(AT_GENESIS);
    }

    @Test
    void lateProposalsOutliveAHardFork() {
        chain.forkTo(3).addInSlot(40, update(1, poolCount(500)));

        assertThat(poolCountIn(2)).isEqualTo(500);
    }

    /** Mainnet's largest transaction has 16,384 bytes, and its largest header 1,100. */
    @ParameterizedTest
    @CsvSource({"17484, 65536", "17485, 17485"})
    void anUpdateMustLeaveABlockLargerThanATransactionAndAHeader(long proposed, long expected) {
        chain.add(update(0, Map.of(Parameter.MAX_BLOCK_BODY_SIZE, ParameterValue.of(proposed))));

        assertThat(chain.growInto(1).state().parameters().maxBlockBodySize()).isEqualTo(expected);
    }

    /** The values are those that mainnet's genesis files have. */
    @Test
    void eachEraAddsItsOwnAndKeepsWhatWasAgreed() {
        chain.add(update(0, poolCount(500))).growInto(1);
        for (int version = 3; version <= 9; version++) {
            chain.forkTo(version).growInto(version - 1);
        }

        assertThat(LongStream.rangeClosed(1, 8).mapToObj(chain.state()::parametersOf))
                .allMatch(
                        each -> each.targetPoolCount() == 500 && each.version().major() == each.epoch() + 1)
                .extracting(ProtocolParameters::era)
                .containsExactly(
                        Era.SHELLEY,
                        Era.ALLEGRA,
                        Era.MARY,
                        Era.ALONZO,
                        Era.ALONZO,
                        Era.BABBAGE,
                        Era.BABBAGE,
                        Era.CONWAY);
        assertThat(chain.state().parametersOf(3).minUtxoValue()).isEqualTo(1_000_000);
        assertThat(chain.state().parametersOf(4).lovelacePerUtxoWord()).isEqualTo(34_482);
        assertThat(chain.state().parametersOf(6).lovelacePerUtxoByte()).isEqualTo(4_310);
        assertThat(chain.state().parametersOf(7).costModels()).containsOnlyKeys(0);
        assertThat(chain.state().parametersOf(7).costModels().get(0))
                .hasSize(166)
                .startsWith(BigInteger.valueOf(197_209), BigInteger.ZERO, BigInteger.ONE, BigInteger.ONE);
        assertThat(chain.state().parametersOf(8).costModels()).containsOnlyKeys(0, 2);
        assertThat(chain.state().parametersOf(8).governance().actionDeposit()).isEqualTo(ACTION_DEPOSIT);
        assertThat(chain.state().government().committee().terms()).hasSize(7);
    }

    @Test
    void newCostModelsReplaceAllOthersBeforeConway() {
        EraChain babbage = EraChain.at(7).add(update(0, costModel(1))).growInto(1);

        assertThat(babbage.state().parameters().costModels()).containsOnlyKeys(1);
    }

    @Test
    void inConwayANewCostModelReplacesOnlyItsOwnLanguages() {
        EraChain conway =
                EraChain.at(10, EraChain::needingNoVotes).add(register(1), proposeParameters(1, costModel(2)));

        assertThat(conway.growInto(2).state().parameters().costModels())
                .containsOnlyKeys(0, 2)
                .containsEntry(2, List.of(BigInteger.TEN));
    }

    private long poolCountIn(long epoch) {
        return chain.growInto(epoch).state().parameters().targetPoolCount();
    }

    private static Map<Parameter, ParameterValue> poolCount(long count) {
        return Map.of(Parameter.TARGET_POOL_COUNT, ParameterValue.of(count));
    }

    private static Map<Parameter, ParameterValue> costModel(int language) {
        return Map.of(
                Parameter.COST_MODELS, ParameterValue.of(new TreeMap<>(Map.of(language, List.of(BigInteger.TEN)))));
    }
}
