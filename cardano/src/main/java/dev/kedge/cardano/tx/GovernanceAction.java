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

    /** The types as the API names them, in the order of the ledger's numbers. */
    List<String> TYPES = List.of(
            "parameter_change",
            "hard_fork",
            "treasury_withdrawals",
            "no_confidence",
            "update_committee",
            "new_constitution",
            "info");

    /** One of {@link #TYPES}. */
    default String type() {
        return TYPES.get(List.of(
                        ParameterChange.class,
                        HardFork.class,
                        TreasuryWithdrawals.class,
                        NoConfidence.class,
                        UpdateCommittee.class,
                        NewConstitution.class,
                        Info.class)
                .indexOf(getClass()));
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
