package dev.kedge.ledger.checks;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The keys and scripts that must approve a transaction, apart from Byron's keys and those of genesis. */
public final class Approvers {
    /** Anyone may register a stake address in Shelley's way (0). The other two are for the genesis keys to sign. */
    private static final Set<Integer> CERTIFICATES_WITHOUT_APPROVER = Set.of(0, 5, 6);

    private Approvers() {}

    /** In order, in a set that the caller may change. */
    public static Set<Credential> of(Transaction tx, List<Output> spent) {
        Set<Credential> needed = new TreeSet<>(tx.requiredSigners());
        spent.forEach(output -> Optional.ofNullable(output.address().payment()).ifPresent(needed::add));
        tx.withdrawals().forEach(taken -> needed.addAll(taken.account().credentials()));
        tx.votes().forEach(vote -> needed.add(vote.voter()));
        tx.declaredMint()
                .keySet()
                .forEach(asset -> needed.add(Credential.script(asset.policy().bytes())));
        for (Certificate certificate : tx.certificates()) {
            if (!CERTIFICATES_WITHOUT_APPROVER.contains(certificate.kind())) {
                needed.add(certificate.credentials().get(0));
            }
            certificate.mentions().stream()
                    .filter(mention -> mention.relation() == Relation.POOL_OWNER)
                    .forEach(owner -> needed.add(owner.credential()));
        }
        tx.rareFields()
                .proposals()
                .forEach(proposal -> Optional.ofNullable(proposal.approver()).ifPresent(needed::add));
        return needed;
    }
}
