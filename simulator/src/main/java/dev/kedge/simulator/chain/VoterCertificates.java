package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;

/** The certificates of committee members and DReps, each valid in the ledger's state. */
record VoterCertificates(Dice dice, Population population) {
    private static final int VOTE_DELEGATION = 9;
    private static final int HOT_KEY = 14;
    private static final int RESIGNATION = 15;
    private static final int DREP_REGISTRATION = 16;
    private static final int DREP_RETIREMENT = 17;
    private static final int DREP_UPDATE = 18;

    /** Takes the next step, if one is left, to a committee that can vote and to DReps that are active, inactive and retired. */
    void addOwed(Draft draft) {
        LedgerState ledger = draft.facts.unrecorded();
        for (Signer drep : population.firstDreps()) {
            if (ledger.get(Book.DREPS, drep.credential()) == null && !draft.certifies(drep)) {
                register(draft, drep);
                return;
            }
        }
        for (Signer member : population.coldCommittee) {
            if (ledger.get(Book.HOT_KEYS, member.credential()) == null && mayCertify(draft, member)) {
                authorize(draft, member);
                return;
            }
        }
        if (ledger.government().roots().containsKey(Government.Purpose.PARAMETERS)) {
            stepBack(draft);
        }
    }

    /** A resignation is for good, so only the last member ever resigns, and the committee stays large enough to decide. */
    void addOfAnyMember(Draft draft) {
        Signer member = dice.any(population.coldCommittee);
        if (!mayCertify(draft, member)) {
            return;
        }
        if (member.equals(population.lastOfCommittee()) && dice.chance(0.7)) {
            add(draft, member, about(member, 3, RESIGNATION).raw(Words.anchorOrNull(dice)));
        } else {
            authorize(draft, member);
        }
    }

    void addOfAnyDrep(Draft draft) {
        Signer drep = dice.popular(population.votingDreps());
        if (draft.facts.unrecorded().registeredDrep(drep.credential()) == null) {
            register(draft, drep);
        } else if (population.founderBehind(drep) == null && dice.chance(0.35)) {
            retire(draft, drep);
        } else {
            update(draft, drep);
        }
    }

    /** Once the period of activity is short, one DRep retires. Another starts that period with an update, and is never heard of again. */
    private void stepBack(Draft draft) {
        LedgerState ledger = draft.facts.unrecorded();
        long period = requireNonNull(ledger.parameters().governance()).drepActivity();
        Drep idle = ledger.registeredDrep(population.idleDrep().credential());
        if (ledger.registeredDrep(population.retiringDrep().credential()) != null) {
            retire(draft, population.retiringDrep());
        } else if (idle != null && idle.expiry() > ledger.epoch() + period) {
            update(draft, population.idleDrep());
        }
    }

    private void authorize(Draft draft, Signer member) {
        Signer hot = population.hotCommittee.get(population.coldCommittee.indexOf(member));
        add(draft, member, about(member, 3, HOT_KEY).raw(hot.credential().cbor()));
    }

    /** A leading DRep gets its founder's stake at once. */
    private void register(Draft draft, Signer drep) {
        draft.facts.relyOn(ledger -> ledger.registeredDrep(drep.credential()) == null);
        long deposit = draft.facts.lovelace(
                parameters -> requireNonNull(parameters.governance()).drepDeposit());
        draft.deposit(deposit);
        add(draft, drep, about(drep, 4, DREP_REGISTRATION).number(deposit).raw(Words.anchorOrNull(dice)));
        Founder founder = population.founderBehind(drep);
        if (founder != null) {
            add(
                    draft,
                    founder.owner(),
                    about(founder.owner(), 3, VOTE_DELEGATION)
                            .raw(drep.credential().cbor()));
        }
    }

    private void update(Draft draft, Signer drep) {
        draft.facts.relyOn(ledger -> ledger.registeredDrep(drep.credential()) != null);
        add(draft, drep, about(drep, 3, DREP_UPDATE).raw(Words.anchorOrNull(dice)));
    }

    private void retire(Draft draft, Signer drep) {
        draft.facts.relyOn(ledger -> ledger.registeredDrep(drep.credential()) != null);
        long paid = draft.facts.number(ledger ->
                requireNonNull(ledger.registeredDrep(drep.credential())).deposit());
        draft.deposit(-paid);
        add(draft, drep, about(drep, 3, DREP_RETIREMENT).number(paid));
    }

    private static boolean mayCertify(Draft draft, Signer member) {
        return !draft.certifies(member) && draft.facts.is(ledger -> isServing(ledger, member.credential()));
    }

    private static boolean isServing(LedgerState ledger, Credential cold) {
        HotKey key = ledger.get(Book.HOT_KEYS, cold);
        return ledger.government().hasMember(cold) && (key == null || key.credential() != null);
    }

    private static CborWriter about(Signer subject, int fields, int kind) {
        return new CborWriter()
                .array(fields)
                .number(kind)
                .raw(subject.credential().cbor());
    }

    private static void add(Draft draft, Signer subject, CborWriter certificate) {
        draft.certify(subject);
        draft.builder.certificate(certificate.toBytes());
    }
}
