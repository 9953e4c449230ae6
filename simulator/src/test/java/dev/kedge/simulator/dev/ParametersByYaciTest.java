package dev.kedge.simulator.dev;

import static org.assertj.core.api.Assertions.assertThat;

import co.nstant.in.cbor.model.DataItem;
import com.bloxbean.cardano.yaci.core.model.ProtocolParamUpdate;
import com.bloxbean.cardano.yaci.core.protocol.localstate.api.Era;
import com.bloxbean.cardano.yaci.core.protocol.localstate.queries.CurrentProtocolParamsQuery;
import com.bloxbean.cardano.yaci.core.util.CborSerializationUtil;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** yaci, which has met real nodes, reads the array of parameters as Kedge does. */
class ParametersByYaciTest {
    private static final ProtocolParameters MAINNET =
            new ChainGenerator(ChainShape.small(1)).ledger().state().parameters();

    @Test
    void eachParameterIsWhereYaciLooksForIt() {
        for (Span cbor : List.of(NumberedParameters.conway(), MAINNET.cbor())) {
            ProtocolParameters ours = ProtocolParameters.decode(0, cbor);
            ProtocolParameters.Governance governance = ours.governance();
            ProtocolParamUpdate theirs = byYaci(cbor);
            assertThat(Stream.<Number>of(
                                    ours.feePerByte(),
                                    ours.fixedFee(),
                                    ours.maxBlockBodySize(),
                                    ours.maxTxSize(),
                                    ours.maxBlockHeaderSize(),
                                    ours.stakeDeposit(),
                                    ours.poolDeposit(),
                                    ours.poolRetirementHorizon(),
                                    ours.targetPoolCount(),
                                    ours.version().major(),
                                    ours.minPoolCost(),
                                    ours.lovelacePerUtxoByte(),
                                    ours.maxTxUnits().memory(),
                                    ours.maxTxUnits().steps(),
                                    ours.maxBlockUnits().memory(),
                                    ours.maxBlockUnits().steps(),
                                    ours.maxValueSize(),
                                    ours.collateralPercentage(),
                                    ours.maxCollateralInputs(),
                                    governance.minCommitteeSize(),
                                    governance.maxCommitteeTerm(),
                                    governance.actionLifetime(),
                                    governance.actionDeposit(),
                                    governance.drepDeposit(),
                                    governance.drepActivity())
                            .map(Number::longValue))
                    .containsExactlyElementsOf(Stream.<Number>of(
                                    theirs.getMinFeeA(),
                                    theirs.getMinFeeB(),
                                    theirs.getMaxBlockSize(),
                                    theirs.getMaxTxSize(),
                                    theirs.getMaxBlockHeaderSize(),
                                    theirs.getKeyDeposit(),
                                    theirs.getPoolDeposit(),
                                    theirs.getMaxEpoch(),
                                    theirs.getNOpt(),
                                    theirs.getProtocolMajorVer(),
                                    theirs.getMinPoolCost(),
                                    theirs.getAdaPerUtxoByte(),
                                    theirs.getMaxTxExMem(),
                                    theirs.getMaxTxExSteps(),
                                    theirs.getMaxBlockExMem(),
                                    theirs.getMaxBlockExSteps(),
                                    theirs.getMaxValSize(),
                                    theirs.getCollateralPercent(),
                                    theirs.getMaxCollateralInputs(),
                                    theirs.getCommitteeMinSize(),
                                    theirs.getCommitteeMaxTermLength(),
                                    theirs.getGovActionLifetime(),
                                    theirs.getGovActionDeposit(),
                                    theirs.getDrepDeposit(),
                                    theirs.getDrepActivity())
                            .map(Number::longValue)
                            .toList());
            assertThat(Stream.of(
                                    ours.pledgeInfluence(),
                                    ours.monetaryExpansion(),
                                    ours.treasuryCut(),
                                    ours.prices().memory(),
                                    ours.prices().steps(),
                                    ours.referenceScriptFeePerByte())
                            .map(ratio -> ratio.numerator().doubleValue()
                                    / ratio.denominator().doubleValue()))
                    .containsExactlyElementsOf(Stream.of(
                                    theirs.getPoolPledgeInfluence(),
                                    theirs.getExpansionRate(),
                                    theirs.getTreasuryGrowthRate(),
                                    theirs.getPriceMem(),
                                    theirs.getPriceStep(),
                                    theirs.getMinFeeRefScriptCostPerByte())
                            .map(BigDecimal::doubleValue)
                            .toList());
        }
    }

    @Test
    void theDemoHasACostModelForEachLanguage() {
        assertThat(MAINNET.costModels().values()).extracting(List::size).containsExactly(332, 332, 350);
    }

    private static ProtocolParamUpdate byYaci(Span parameters) {
        byte[] value = new CborWriter().array(1).raw(parameters).toBytes();
        DataItem answer = CborSerializationUtil.deserializeOne(new LocalStateQuery.Result(Span.of(value)).encode());
        return new CurrentProtocolParamsQuery(Era.Conway)
                .deserializeResult(new DataItem[] {answer})
                .getProtocolParams();
    }
}
