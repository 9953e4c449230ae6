package dev.kedge.store.transactions;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Scope;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Holds transactions to a scope. A transaction's credentials are those whose history lists it. */
public final class TransactionScope {

    /** All that is kept of a transaction. */
    private record Names(List<Credential> credentials, List<OutputRef> inputs) {}

    private TransactionScope() {}

    // From the bytes and not the histories, so that the work does not grow with the number of rules.
    public static List<TxRow> inScope(Snapshot snapshot, List<TxRow> rows) {
        Scope scope = snapshot.scope();
        List<TxRow> shown = new ArrayList<>();
        for (int from = 0; from < rows.size(); from += TxBytes.AT_ONCE) {
            List<TxRow> some = rows.subList(from, Math.min(rows.size(), from + TxBytes.AT_ONCE));
            List<Names> names = new ArrayList<>();
            TxBytes.at(snapshot, some.stream().map(row -> row.key().position()).toList())
                    .forEachRemaining(tx -> names.add(
                            new Names(own(tx, scope), tx.namedOutputs().toList())));
            Map<OutputRef, List<Credential>> inputs = TxBytes.resolve(
                    snapshot,
                    names.stream()
                            .filter(one -> !scope.isSettledBy(one.credentials()))
                            .flatMap(one -> one.inputs().stream())
                            .toList(),
                    output -> output.address().credentials());
            for (int i = 0; i < some.size(); i++) {
                if (!scope.isSettledBy(names.get(i).credentials())
                        && !inputs.keySet().containsAll(names.get(i).inputs())) {
                    snapshot.coverage()
                            .requireKept(
                                    some.get(i).key().slot(), "An input that the access rules judge a transaction by");
                }
                Stream<Credential> ofInputs = names.get(i).inputs().stream()
                        .map(inputs::get)
                        .filter(Objects::nonNull)
                        .flatMap(List::stream);
                if (scope.shows(Stream.concat(names.get(i).credentials().stream(), ofInputs)
                        .toList())) {
                    shown.add(some.get(i));
                }
            }
        }
        return shown;
    }

    /** A proposal's payee can show a transaction but not hide one, since histories leave that relation out unless it is named. */
    private static List<Credential> own(Transaction tx, Scope scope) {
        return Stream.of(
                        Stream.of(tx.produces(), tx.unusedOutputs())
                                .flatMap(List::stream)
                                .flatMap(TransactionScope::owners),
                        tx.mentions().stream().map(Mention::credential),
                        tx.proposalPayees().stream().filter(payee -> !scope.conceals(payee)))
                .flatMap(credentials -> credentials)
                .toList();
    }

    private static Stream<Credential> owners(Output output) {
        return output.address().credentials().stream();
    }
}
