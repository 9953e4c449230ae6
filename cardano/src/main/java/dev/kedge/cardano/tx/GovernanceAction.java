package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a proposal asks for. Where there is a {@code previous}, it is the last enacted action of the same purpose. */
public sealed interface GovernanceAction {
    /** Its guardrails are the hash of the constitution's script. */
    record ParameterChange(
            @Nullable ActionId previous,
            Span parameters,
            @Nullable Span guardrails) implements GovernanceAction {}

    record HardFork(@Nullable ActionId previous, long major, long minor) implements GovernanceAction {}

    record TreasuryWithdrawals(
            List<Withdrawal> grants, @Nullable Span guardrails) implements GovernanceAction {}

    record NoConfidence(@Nullable ActionId previous) implements GovernanceAction {}

    /** Each added member comes with the last epoch of its term. */
    record UpdateCommittee(
            @Nullable ActionId previous, List<Credential> removed, Map<Credential, BigInteger> added, Ratio threshold)
            implements GovernanceAction {}

    record NewConstitution(
            @Nullable ActionId previous,
            Anchor constitution,
            @Nullable Span guardrails) implements GovernanceAction {}

    record Info() implements GovernanceAction {}

    /** The action's type as the API names it. */
    default String type() {
        return Map.<Class<?>, String>of(
                        ParameterChange.class,
                        "parameter_change",
                        HardFork.class,
                        "hard_fork",
                        TreasuryWithdrawals.class,
                        "treasury_withdrawals",
                        NoConfidence.class,
                        "no_confidence",
                        UpdateCommittee.class,
                        "update_committee",
                        NewConstitution.class,
                        "new_constitution")
                .getOrDefault(getClass(), "info");
    }

    default @Nullable ActionId previous() {
        return null;
    }

    default @Nullable Span guardrails() {
        return null;
    }

    static GovernanceAction of(Span cbor) {
        CborReader.Items fields = cbor.reader().array();
        return switch (fields.item().smallNumber()) {
            case 0 -> new ParameterChange(previous(fields), fields.item().span(), guardrails(fields));
            case 1 -> hardFork(previous(fields), fields.item().array());
            case 2 -> new TreasuryWithdrawals(Withdrawal.readAll(fields.item()), guardrails(fields));
            case 3 -> new NoConfidence(previous(fields));
            case 4 ->
                new UpdateCommittee(
                        previous(fields),
                        fields.item().list(Hashes::credential),
                        terms(fields.item()),
                        Ratio.read(fields.item()));
            case 5 -> constitution(previous(fields), fields.item().array());
            case 6 -> new Info();
            default -> throw new CborException("an unknown governance action");
        };
    }

    private static @Nullable ActionId previous(CborReader.Items fields) {
        CborReader in = fields.item();
        return in.takeNull() ? null : ActionId.read(in);
    }

    private static @Nullable Span guardrails(CborReader.Items fields) {
        CborReader in = fields.item();
        return in.takeNull() ? null : in.byteContent();
    }

    private static HardFork hardFork(@Nullable ActionId previous, CborReader.Items version) {
        return new HardFork(previous, version.item().number(), version.item().number());
    }

    private static NewConstitution constitution(@Nullable ActionId previous, CborReader.Items fields) {
        return new NewConstitution(previous, Anchor.read(fields.item()), guardrails(fields));
    }

    private static Map<Credential, BigInteger> terms(CborReader in) {
        Map<Credential, BigInteger> terms = new LinkedHashMap<>();
        for (CborReader.Items members = in.map(); members.next(); ) {
            terms.put(Hashes.credential(in), in.unsigned());
        }
        return terms;
    }
}
