package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A governance action with its deposit, which goes to the return account when the action ends. */
public record Proposal(BigInteger deposit, Address returnAccount, GovernanceAction action, Anchor anchor, Span cbor) {
    public static Proposal read(CborReader in) {
        Span cbor = in.span();
        CborReader.Items fields = cbor.reader().array();
        return new Proposal(
                fields.item().unsigned(),
                new Address(fields.item().bytes()),
                GovernanceAction.of(fields.item().span()),
                Anchor.read(fields.item()),
                cbor);
    }

    public Span actionCbor() {
        return cbor.reader().array().skip(2).item().span();
    }

    /** The script that must approve it. A new constitution only names the script that later proposals must satisfy. */
    public @Nullable Credential approver() {
        Span guardrails = action.guardrails();
        return guardrails == null || action instanceof GovernanceAction.NewConstitution
                ? null
                : Credential.script(guardrails.copy());
    }

    /** The credentials that stand to be paid: the return account's, and those of a treasury withdrawal's grantees. */
    public List<Credential> payees() {
        List<Withdrawal> grants =
                action instanceof GovernanceAction.TreasuryWithdrawals paid ? paid.grants() : List.of();
        return Stream.concat(Stream.of(returnAccount), grants.stream().map(Withdrawal::account))
                .flatMap(account -> account.credentials().stream())
                .toList();
    }
}
