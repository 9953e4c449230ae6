package dev.kedge.simulator.chain;

import dev.kedge.ledger.state.LedgerState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes up the next transaction from what is unspent, and from the ledger's state. */
final class Composer {
    private static final long BASE_FEE = 155_381;
    private static final long FEE_PER_BYTE = 44;

    private final ChainShape shape;
    private final LedgerState ledger;
    private final Dice dice;

    private final Payments payments;
    private final Contracts contracts;
    private final Minting minting;
    private final Withdrawals withdrawals;
    private final StakeCertificates stakers;
    private final OperatorCertificates operators;
    private final VoterCertificates voters;
    private final Agenda agenda;
    private final Voting voting;

    Composer(ChainShape shape, LedgerState ledger, Dice dice, Population population, Shelves shelves) {
        this.shape = shape;
        this.ledger = ledger;
        this.dice = dice;

        if (shape.traffic() == ChainShape.Traffic.MAINNET_CALIBRATED) {
            payments = new CalibratedPayments(dice, population, shelves);
            contracts = new CalibratedContracts(dice, population, shelves);
        } else {
            payments = new PlainPayments(dice, population, shelves);
            contracts = new PlainContracts(dice, population, shelves);
        }
        minting = new Minting(dice, population);
        withdrawals = new Withdrawals(dice, population);
        stakers = new StakeCertificates(dice, population, withdrawals);
        voters = new VoterCertificates(dice, population);
        operators = new OperatorCertificates(dice, population, voters);
        agenda = new Agenda(dice, population);
        voting = new Voting(dice, population, agenda);
    }

    Candidate compose(long slot) {
        Draft draft = new Draft(dice, ledger);
        Payments.Busiest busiest = payments.roleOfBusiest(shape.busiestShare());
        payments.chooseInputs(draft, busiest);
        List<Coin> unlocked = contracts.addTo(draft);
        minting.addTo(draft);
        withdrawals.addTo(draft);
        stakers.addTo(draft);
        operators.addTo(draft);
        govern(draft);
        if (dice.has(Feature.METADATA)) {
            draft.labels.putAny(dice);
        }
        limitValidity(draft, slot);

        long fee = fee(draft, !unlocked.isEmpty());
        draft.fee(fee);
        payments.settle(draft, busiest);
        if (!unlocked.isEmpty()) {
            contracts.redeem(draft, unlocked, fee);
        }
        return draft.finish();
    }

    /** Takes the next step towards a decision on the open proposals. It gives null if none is left. */
    @Nullable
    Candidate composeDuty() {
        if (Agenda.open(ledger).isEmpty()) {
            return null;
        }
        Draft draft = new Draft(dice, ledger);
        voters.addOwed(draft);
        if (!voting.addOwed(draft) && !draft.certifiesAnyone()) {
            return null;
        }
        payments.chooseInputs(draft, Payments.Busiest.ABSENT);
        draft.fee(fee(draft, false));
        payments.settle(draft, Payments.Busiest.ABSENT);
        return draft.finish();
    }

    private void govern(Draft draft) {
        if (dice.has(Feature.VOTE)) {
            voting.addAny(draft);
        } else if (dice.has(Feature.GOVERNANCE_DUTY)) {
            voters.addOwed(draft);
            agenda.addTo(draft);
            voting.addOwed(draft);
        }
    }

    private void limitValidity(Draft draft, long slot) {
        if (dice.has(Feature.VALID_FROM)) {
            draft.validFrom(Math.max(0, slot - dice.between(0, 600)));
        }
        if (dice.has(Feature.TTL)) {
            draft.ttl(shape.small() ? (slot / 500 + dice.between(1, 3)) * 500 : slot + dice.between(300, 7200));
        }
    }

    /** Mainnet's formula on a guess at the size, since the outputs depend on the fee. */
    private long fee(Draft draft, boolean runsScript) {
        if (shape.small()) {
            return 100_000 * dice.between(2, 4);
        }
        long size = 400
                + 40L * (draft.inputs.size() + draft.spareAssets.size())
                + draft.witnesses.size()
                + draft.labels.size();
        return BASE_FEE + FEE_PER_BYTE * size + (runsScript ? dice.magnitude(20_000, 600_000) : 0);
    }
}
