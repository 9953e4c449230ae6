package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.ledger.model.HotKey;
import java.math.BigInteger;

/** The ledger's rule GOVCERT: the certificates of DReps and of the committee's members. */
record VoterRules(Draft draft, Failures failures) {

    void ofDrep(Credential id, Certificate certificate) {
        Long paid = draft.depositOfDrep(id).orElse(null);
        if (certificate.type() == CertificateType.DREP_REGISTRATION) {
            BigInteger due = requireNonNull(draft.parameters().governance()).drepDeposit();
            if (paid != null) {
                failures.add(ConwayRule.DREP_REGISTERED, id);
            }
            checkDeposit(certificate, due, ConwayRule.WRONG_DREP_DEPOSIT);
            draft.registerDrep(id, due.longValueExact());
        } else if (paid == null) {
            failures.add(ConwayRule.NO_SUCH_DREP, id);
        } else if (certificate.type() == CertificateType.DREP_RETIREMENT) {
            checkDeposit(certificate, BigInteger.valueOf(paid), ConwayRule.WRONG_DREP_REFUND);
            draft.retireDrep(id);
        }
    }

    void ofMember(Credential cold, Certificate certificate) {
        HotKey earlier = draft.hotKeys().get(cold);
        if (earlier != null && earlier.credential() == null) {
            failures.add(ConwayRule.MEMBER_HAS_RESIGNED, cold);
        }
        boolean isProposed = draft.proposals().values().stream()
                .anyMatch(proposal -> proposal.action() instanceof GovernanceAction.UpdateCommittee update
                        && update.added().containsKey(cold));
        if (!isProposed && !draft.government().hasMember(cold)) {
            failures.add(ConwayRule.NO_SUCH_MEMBER, cold);
        }
        boolean resigns = certificate.type() == CertificateType.COMMITTEE_RESIGNATION;
        draft.setHotKey(
                cold, new HotKey(resigns ? null : certificate.mentions().get(1).credential(), certificate.anchor()));
    }

    private void checkDeposit(Certificate certificate, BigInteger due, ConwayRule rule) {
        BigInteger stated = requireNonNull(certificate.deposit()).abs();
        if (!stated.equals(due)) {
            failures.add(rule, stated, due);
        }
    }
}
