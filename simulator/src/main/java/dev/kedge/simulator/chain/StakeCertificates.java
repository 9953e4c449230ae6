package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import java.util.Arrays;
import java.util.List;

/** A staker's certificates of every Conway kind, each valid in the ledger's state. */
record StakeCertificates(Dice dice, Population population, Withdrawals withdrawals) {
    /** These are the kinds' numbers in the ledger's CDDL. A common kind is listed more than once, so that it is drawn more often. */
    private static final List<Integer> REGISTRATIONS = List.of(0, 7, 11, 12, 13, 13);

    private static final List<Integer> DELEGATIONS = List.of(2, 2, 2, 9, 9, 10);
    private static final int OLD_DEREGISTRATION = 1;
    private static final int DEREGISTRATION = 8;
    private static final double LEAVES = 0.12;
    private static final int ABSTAIN = 2;
    private static final int NO_CONFIDENCE = 3;

    void addTo(Draft draft) {
        if (!dice.has(Feature.STAKE_CERTIFICATE)) {
            return;
        }
        Signer staker = population.staker(dice);
        Credential stake = staker.credential();
        draft.certify(staker);
        withdrawals.remember(staker);
        boolean registered = draft.facts.isRegistered(stake);
        if (registered && dice.chance(LEAVES) && mayLeave(draft, staker)) {
            deregister(draft, stake);
            if (dice.chance(0.3)) {
                draft.builder.certificate(of(dice.any(REGISTRATIONS), draft, stake));
            }
            return;
        }
        int kind = dice.any(registered ? DELEGATIONS : REGISTRATIONS);
        byte[] first = of(kind, draft, stake);
        draft.builder.certificate(first);
        if (dice.chance(kind == 0 || kind == 7 ? 0.8 : 0.3)) {
            byte[] second = of(dice.any(DELEGATIONS), draft, stake);
            // Certificates are a set.
            if (!Arrays.equals(first, second)) {
                draft.builder.certificate(second);
            }
        }
    }

    /** Only an empty account can, so this may add a withdrawal. The busiest stays, so that it has a long history of rewards. */
    private boolean mayLeave(Draft draft, Signer staker) {
        Credential stake = staker.credential();
        return !stake.equals(population.busiestStake.credential())
                && (draft.facts.balance(stake) == 0
                        || stake.equals(draft.withdrawer())
                        || Withdrawals.empty(draft, staker));
    }

    private void deregister(Draft draft, Credential stake) {
        long paid = draft.facts.number(ledger ->
                ledger.accounts().standing(ledger.accounts().find(stake)).deposit());
        draft.deposit(-paid);
        CborWriter out = dice.chance(0.5)
                ? new CborWriter().array(2).number(OLD_DEREGISTRATION).raw(stake.cbor())
                : new CborWriter()
                        .array(3)
                        .number(DEREGISTRATION)
                        .raw(stake.cbor())
                        .number(paid);
        draft.builder.certificate(out.toBytes());
    }

    private byte[] of(int kind, Draft draft, Credential stake) {
        boolean toPool = kind == 2 || kind == 10 || kind == 11 || kind == 13;
        boolean toDrep = kind == 9 || kind == 10 || kind == 12 || kind == 13;
        boolean statesDeposit = kind == 7 || kind >= 11;
        CborWriter out = new CborWriter()
                .array(2 + (toPool ? 1 : 0) + (toDrep ? 1 : 0) + (statesDeposit ? 1 : 0))
                .number(kind)
                .raw(stake.cbor());
        if (toPool) {
            out.bytes(population.registeredPool(dice, draft.facts).credential().hash());
        }
        if (toDrep) {
            drep(draft, out);
        }
        long deposit = REGISTRATIONS.contains(kind) ? draft.facts.lovelace(ProtocolParameters::stakeDeposit) : 0;
        draft.deposit(deposit);
        return (statesDeposit ? out.number(deposit) : out).toBytes();
    }

    private void drep(Draft draft, CborWriter out) {
        Signer drep = dice.chance(2.0 / 3) ? population.registeredDrep(dice, draft.facts) : null;
        if (drep == null) {
            out.array(1).number(dice.chance(0.7) ? ABSTAIN : NO_CONFIDENCE);
        } else {
            out.raw(drep.credential().cbor());
        }
    }
}
