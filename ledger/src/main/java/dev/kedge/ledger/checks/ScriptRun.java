package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a Plutus script that a transaction needs and provides.
 *
 * @param index of its subject among those of its purpose, in the ledger's order
 * @param subject what it is run for, as {@link Failures} writes it
 */
record ScriptRun(Redeemer.Purpose purpose, int index, Object subject, Script script) {
    private static final int SHELLEY_REGISTRATION = 0;

    private record Need(Object subject, @Nullable Credential approver) {}

    static List<ScriptRun> allOf(Transaction tx, Map<OutputRef, Output> spent, List<Script> referenceScripts) {
        Map<Credential, Script> provided = new HashMap<>();
        Stream.concat(tx.witnessScripts().stream(), referenceScripts.stream())
                .filter(script -> script.language() != Script.Language.NATIVE)
                .forEach(script -> provided.put(script.hash(), script));
        List<ScriptRun> runs = new ArrayList<>();
        for (Redeemer.Purpose purpose : Redeemer.Purpose.values()) {
            List<Need> needs = needs(purpose, tx, spent).toList();
            for (int index = 0; index < needs.size(); index++) {
                Script script = provided.get(needs.get(index).approver);
                if (script != null) {
                    runs.add(new ScriptRun(purpose, index, needs.get(index).subject, script));
                }
            }
        }
        return runs;
    }

    boolean isFor(Redeemer redeemer) {
        return redeemer.purpose() == purpose && redeemer.index() == index;
    }

    private static Stream<Need> needs(Redeemer.Purpose purpose, Transaction tx, Map<OutputRef, Output> spent) {
        return switch (purpose) {
            case SPEND ->
                tx.inputs().stream()
                        .sorted(OutputRef.LEDGER_ORDER)
                        .map(ref -> new Need(
                                ref,
                                spent.containsKey(ref)
                                        ? spent.get(ref).address().payment()
                                        : null));
            case MINT ->
                tx.declaredMint().keySet().stream()
                        .map(AssetId::policy)
                        .distinct()
                        .map(policy -> new Need(policy, Credential.script(policy.bytes())));
            case CERTIFICATE ->
                tx.certificates().stream()
                        .map(certificate -> new Need(
                                certificate.cbor(),
                                certificate.kind() == SHELLEY_REGISTRATION
                                        ? null
                                        : certificate.credentials().get(0)));
            case WITHDRAWAL ->
                tx.withdrawals().stream()
                        .map(Withdrawal::account)
                        .sorted(Comparator.comparing(
                                account -> requireNonNull(account.stake()), Credential.LEDGER_ORDER))
                        .map(account -> new Need(account, account.stake()));
            case VOTE -> tx.votersInLedgerOrder().stream().map(voter -> new Need(voter, voter.credential()));
            case PROPOSAL ->
                tx.rareFields().proposals().stream().map(proposal -> new Need(proposal.cbor(), proposal.approver()));
            case GUARD -> Stream.empty();
        };
    }
}
