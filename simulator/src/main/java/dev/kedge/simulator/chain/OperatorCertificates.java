package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.LedgerState;

/** The certificates of pools, each valid in the ledger's state, and now and then a voter's. */
record OperatorCertificates(Dice dice, Population population, VoterCertificates voters) {
    private static final int STAKE_DELEGATION = 2;
    private static final int POOL_REGISTRATION = 3;
    private static final int POOL_RETIREMENT = 4;
    private static final int RATIONAL_TAG = 30;

    /** The odds that a pool which is due to retire calls that off, or moves it, when its turn comes. */
    private static final double RECONSIDERS = 0.1;

    void addTo(Draft draft) {
        if (dice.has(Feature.OPERATOR_CERTIFICATE)) {
            switch (dice.below(7)) {
                case 0, 1, 2 -> ofPool(draft, dice.popular(population.pools));
                case 3 -> voters.addOfAnyMember(draft);
                default -> voters.addOfAnyDrep(draft);
            }
        }
    }

    private void ofPool(Draft draft, Key operator) {
        Credential id = operator.credential();
        Pool pool = draft.facts.unrecorded().registeredPool(id);
        if (pool != null && pool.retirement() != null && !dice.chance(RECONSIDERS)) {
            return;
        }
        draft.certify(operator);
        boolean registered = draft.facts.is(ledger -> ledger.registeredPool(id) != null);
        // The first pool stays, so that there is always one to make blocks and to delegate to.
        if (registered && !id.equals(population.pools.get(0).credential()) && dice.chance(0.3)) {
            long epoch = draft.facts.number(LedgerState::epoch) + 1 + dice.below(3);
            draft.builder.certificate(new CborWriter()
                    .array(3)
                    .number(POOL_RETIREMENT)
                    .bytes(id.hash())
                    .number(epoch)
                    .toBytes());
        } else {
            draft.deposit(registered ? 0 : draft.facts.lovelace(ProtocolParameters::poolDeposit));
            register(draft, id, registered);
        }
    }

    private void register(Draft draft, Credential pool, boolean again) {
        Founder founder = population.founderOf(pool);
        Signer rewarded = founder == null ? dice.popular(population.stakes) : founder.owner();
        Signer owner = rewarded instanceof Key ? rewarded : population.stakes.get(0);
        owner.sign(draft.witnesses);
        CborWriter out = new CborWriter()
                .array(10)
                .number(POOL_REGISTRATION)
                .bytes(pool.hash())
                .bytes(dice.bytes(Hash.SIZE))
                .number(dice.magnitude(1, 1_000_000) * Payout.ADA)
                .number(draft.facts.lovelace(ProtocolParameters::minPoolCost));
        out.tag(RATIONAL_TAG).array(2).number(1).number(dice.between(20, 100));
        out.bytes(Holder.rewardAddress(rewarded.credential()))
                .array(1)
                .bytes(owner.credential().hash());
        out.array(1).array(3).number(1).number(Founder.RELAY_PORT).text(Founder.RELAY_HOST);
        draft.builder.certificate(out.raw(Words.anchorOrNull(dice)).toBytes());
        if (founder != null && !again) {
            // The retirement ended its owner's delegation.
            draft.builder.certificate(new CborWriter()
                    .array(3)
                    .number(STAKE_DELEGATION)
                    .raw(owner.credential().cbor())
                    .bytes(pool.hash())
                    .toBytes());
        }
    }
}
