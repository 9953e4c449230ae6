package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolTerms;
import dev.kedge.ledger.state.Accounts;
import java.math.BigInteger;

/** The ledger's rule POOL. */
record PoolRules(Network network, Draft draft, Failures failures) {

    void register(Credential id, Certificate certificate) {
        ProtocolParameters parameters = draft.parameters();
        PoolParameters terms = requireNonNull(certificate.poolParameters());
        Address account = requireNonNull(certificate.rewardAccount());
        if (!network.accepts(account)) {
            failures.add(ConwayRule.POOL_ON_OTHER_NETWORK, network.addressNetworkId(), account.networkId(), id.hash());
        }
        Anchor metadata = terms.metadata();
        if (metadata != null && metadata.hash().length() > Hash.SIZE) {
            failures.add(
                    ConwayRule.POOL_METADATA_HASH_TOO_LARGE,
                    id.hash(),
                    metadata.hash().length());
        }
        if (terms.cost().compareTo(parameters.minPoolCost()) < 0) {
            failures.add(ConwayRule.POOL_COST_TOO_LOW, terms.cost(), parameters.minPoolCost());
        }
        Pool known = draft.pool(id).orElse(null);
        PoolTerms given = new PoolTerms(Draft.NOWHERE, certificate);
        boolean keepsItsKey = known != null && known.terms().vrfKey().equals(given.vrfKey());
        if (parameters.version().isFrom11() && !keepsItsKey && draft.isVrfKeyTaken(given.vrfKey())) {
            failures.add(ConwayRule.VRF_KEY_TAKEN, id.hash(), given.vrfKey());
        }
        draft.setPool(
                id,
                known == null
                        ? new Pool(
                                Accounts.NONE,
                                Draft.NOWHERE,
                                given,
                                null,
                                parameters.poolDeposit().longValueExact(),
                                null,
                                false)
                        : known.registeredAgain(given));
    }

    void retire(Credential id, Certificate certificate) {
        if (draft.pool(id).isEmpty()) {
            failures.add(ConwayRule.NO_SUCH_POOL, id.hash());
        }
        BigInteger epoch = requireNonNull(certificate.retirementEpoch());
        BigInteger now = BigInteger.valueOf(draft.parameters().epoch());
        BigInteger latest = now.add(BigInteger.valueOf(draft.parameters().poolRetirementHorizon()));
        if (epoch.compareTo(now) <= 0 || epoch.compareTo(latest) > 0) {
            failures.add(ConwayRule.WRONG_RETIREMENT_EPOCH, now, epoch, latest);
        }
    }
}
