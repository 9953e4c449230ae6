package dev.kedge.ledger.checks;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the ledger's UTXOW rule finds wrong with a transaction's scripts before it runs any Plutus. Each list has hashes in order.
 *
 * @param failing native scripts that are needed and do not hold
 * @param extraneous scripts among the witnesses that are not needed, or that an output provides already
 * @param missing scripts that are needed, and are neither among the witnesses nor provided by an output
 */
public record ScriptFaults(List<Credential> failing, List<Credential> extraneous, List<Credential> missing) {
    /**
     * Judges a transaction of Shelley to Conway.
     *
     * @param spent the outputs that its inputs name, without its collateral
     * @param referenced the scripts in the outputs that it spends or refers to
     */
    public static ScriptFaults of(Transaction tx, List<Output> spent, List<Script> referenced) {
        List<Credential> needed =
                Approvers.of(tx, spent).stream().filter(Credential::isScript).toList();
        Set<Credential> witnesses = tx.witnesses().stream()
                .filter(mention -> mention.relation() == Relation.WITNESS)
                .map(Mention::credential)
                .collect(Collectors.toSet());
        Set<Credential> byReference = referenced.stream().map(Script::hash).collect(Collectors.toSet());

        Map<Credential, Script> provided = new HashMap<>();
        tx.scripts().forEach(script -> provided.put(script.hash(), script));
        provided.keySet().retainAll(witnesses);
        referenced.forEach(script -> provided.put(script.hash(), script));

        return new ScriptFaults(
                needed.stream()
                        .filter(hash -> {
                            Script script = provided.get(hash);
                            return script != null && fails(script, witnesses, tx);
                        })
                        .toList(),
                witnesses.stream()
                        .filter(hash -> hash.isScript() && (!needed.contains(hash) || byReference.contains(hash)))
                        .sorted()
                        .toList(),
                needed.stream().filter(hash -> !provided.containsKey(hash)).toList());
    }

    private static boolean fails(Script script, Set<Credential> signers, Transaction tx) {
        return script.language() == Script.Language.NATIVE
                && !NativeScript.decode(script.content()).holds(signers, tx.validFrom(), tx.ttl());
    }
}
