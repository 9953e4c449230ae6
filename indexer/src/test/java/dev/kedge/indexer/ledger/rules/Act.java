package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static dev.kedge.indexer.support.TestChain.key;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What a transaction does. Stakers, pools, DReps and genesis keys go by small numbers.
 *
 * @param cost what it takes from the chain's fund, by mainnet's deposits unless it is told another
 */
record Act(long cost, Consumer<TxBuilder> content) {
    static final long STAKE_DEPOSIT = 2 * ADA;
    static final long POOL_DEPOSIT = 500 * ADA;
    static final long DREP_DEPOSIT = 500 * ADA;
    static final long ACTION_DEPOSIT = 100_000 * ADA;
    static final int QUORUM = 5;
    static final int ABSTAIN = -1;

    enum Pot {
        RESERVES,
        TREASURY
    }

    /** Both, in one transaction. */
    Act and(Act other) {
        return new Act(cost + other.cost, content.andThen(other.content));
    }

    Act costing(long lovelace) {
        return new Act(lovelace, content);
    }

    static Act fee(long lovelace) {
        return new Act(lovelace, tx -> tx.fee(lovelace));
    }

    static Act pay(Address address, long lovelace) {
        return new Act(lovelace, tx -> tx.pay(address, lovelace));
    }

    static Act donate(long lovelace) {
        return new Act(
                lovelace, tx -> tx.field(22, new CborWriter().number(lovelace).toBytes()));
    }

    static Act withdraw(int staker, long lovelace) {
        return new Act(-lovelace, tx -> tx.withdraw(TestChain.reward(staker), lovelace));
    }

    static Act register(int staker) {
        return certificate(STAKE_DEPOSIT, naming(2, 0, staker));
    }

    static Act deregister(int staker) {
        return certificate(-STAKE_DEPOSIT, naming(2, 1, staker));
    }

    static Act delegate(int staker, int pool) {
        return certificate(0, naming(3, 2, staker).bytes(EraChain.pool(pool).hash()));
    }

    /** Registers a staker, delegates it and pays it this much. */
    static Act stake(int staker, long lovelace, int pool) {
        return register(staker).and(delegate(staker, pool)).and(pay(TestChain.base(staker, staker), lovelace));
    }

    static Act registerPool(Terms terms) {
        CborWriter out = new CborWriter().array(10).number(3);
        out.bytes(EraChain.pool(terms.pool()).hash()).bytes(new byte[32]);
        out.number(terms.pledge()).number(terms.cost());
        out.tag(30).array(2).number(terms.marginPercent()).number(100);
        out.bytes(terms.rewardAccount()).array(1).bytes(key(terms.owner()).hash());
        return certificate(POOL_DEPOSIT, out.array(0).nil());
    }

    static Act registerAgain(Terms terms) {
        return registerPool(terms).costing(0);
    }

    static Act retirePool(int pool, long epoch) {
        return certificate(
                0,
                new CborWriter()
                        .array(3)
                        .number(4)
                        .bytes(EraChain.pool(pool).hash())
                        .number(epoch));
    }

    static Act instantReward(Pot pot, int staker, long lovelace) {
        return certificate(0, from(pot).map(1).raw(key(staker).cbor()).number(lovelace));
    }

    static Act toOtherPot(Pot pot, long lovelace) {
        return certificate(0, from(pot).number(lovelace));
    }

    /** A quorum of genesis keys proposes these values for the end of the epoch. */
    static Act update(long epoch, Map<Parameter, ParameterValue> values) {
        return update(epoch, values, IntStream.range(0, QUORUM).toArray());
    }

    static Act update(long epoch, Map<Parameter, ParameterValue> values, int... genesisKeys) {
        CborWriter out = new CborWriter().array(2).map(genesisKeys.length);
        for (int genesisKey : genesisKeys) {
            out.bytes(key(-1 - genesisKey).hash()).map(values.size());
            new TreeMap<>(values)
                    .forEach((parameter, value) -> out.number(parameter.key()).raw(value.bytes()));
        }
        byte[] field = out.number(epoch).toBytes();
        return new Act(0, tx -> tx.field(6, field));
    }

    static Map<Parameter, ParameterValue> version(int major) {
        return Map.of(Parameter.VERSION, ParameterValue.of(List.of(ParameterValue.of(major), ParameterValue.of(0))));
    }

    static ParameterValue fraction(long numerator, long denominator) {
        return new ParameterValue(new CborWriter()
                .tag(30)
                .array(2)
                .number(numerator)
                .number(denominator)
                .toBytes());
    }

    static Act registerDrep(int drep) {
        return certificate(
                DREP_DEPOSIT, naming(4, 16, drep).number(DREP_DEPOSIT).nil());
    }

    static Act retireDrep(int drep) {
        return certificate(-DREP_DEPOSIT, naming(3, 17, drep).number(DREP_DEPOSIT));
    }

    static Act delegateVote(int staker, int drep) {
        CborWriter out = naming(3, 9, staker);
        return certificate(
                0, drep == ABSTAIN ? out.array(1).number(2) : out.raw(key(drep).cbor()));
    }

    static Act authorise(int coldKey, int hotKey) {
        return certificate(0, naming(3, 14, coldKey).raw(key(hotKey).cbor()));
    }

    static Act proposeInfo(int proposer) {
        return propose(proposer, new CborWriter().array(1).number(6));
    }

    static Act proposeHardFork(int proposer, int major) {
        return propose(
                proposer,
                new CborWriter().array(3).number(1).nil().array(2).number(major).number(0));
    }

    static Act proposeWithdrawal(int proposer, int payee, long lovelace) {
        CborWriter action = new CborWriter().array(3).number(2).map(1);
        return propose(
                proposer, action.bytes(TestChain.reward(payee)).number(lovelace).nil());
    }

    static Act proposeParameters(int proposer, Map<Parameter, ParameterValue> values) {
        CborWriter action = new CborWriter().array(4).number(0).nil().map(values.size());
        new TreeMap<>(values)
                .forEach((parameter, value) -> action.number(parameter.key()).raw(value.bytes()));
        return propose(proposer, action.nil());
    }

    static Act voteYes(int pool, ActionId proposal) {
        CborWriter out = new CborWriter()
                .map(1)
                .array(2)
                .number(4)
                .bytes(EraChain.pool(pool).hash());
        out.map(1).array(2).bytes(proposal.tx()).number(proposal.index());
        byte[] field = out.array(2).number(1).nil().toBytes();
        return new Act(0, tx -> tx.field(19, field));
    }

    private static Act propose(int proposer, CborWriter action) {
        CborWriter out = new CborWriter().array(4).number(ACTION_DEPOSIT).bytes(TestChain.reward(proposer));
        out.raw(action.toBytes()).array(2).text("https://example.invalid").bytes(new byte[32]);
        byte[] proposal = out.toBytes();
        return new Act(ACTION_DEPOSIT, tx -> tx.item(20, proposal));
    }

    private static CborWriter from(Pot pot) {
        return new CborWriter().array(2).number(6).array(2).number(pot == Pot.TREASURY ? 1 : 0);
    }

    private static CborWriter naming(int fields, int kind, int credential) {
        return new CborWriter().array(fields).number(kind).raw(key(credential).cbor());
    }

    private static Act certificate(long cost, CborWriter cbor) {
        byte[] bytes = cbor.toBytes();
        return new Act(cost, tx -> tx.certificate(bytes));
    }
}
