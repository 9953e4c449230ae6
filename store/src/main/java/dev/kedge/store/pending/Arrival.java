package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A transaction that has been judged against a {@link Backlog}.
 *
 * @param inputs those of the outputs that it names which the index knows
 * @param isConfirmed whether a block has it already
 * @param replaced the pending transactions that are dropped for it, each with the reason
 */
public record Arrival(
        long version,

        Waiting waiting,
        Transaction tx,
        List<Output> inputs,
        boolean isConfirmed,
        Map<Hash, String> replaced) {
    /** Whether an index of these keys will keep it. Any other could never tell that it is confirmed. */
    public boolean isKeptBy(MatchedKeys keys) {
        return keys.isEverything() || outputs().anyMatch(keys::matches);
    }

    List<Address> addresses() {
        return outputs().map(Output::address).distinct().toList();
    }

    List<Credential> credentials() {
        return Stream.concat(
                        Stream.concat(outputs(), tx.unusedOutputs().stream())
                                .flatMap(output -> output.address().credentials().stream()),
                        tx.mentions().stream().map(Mention::credential))
                .distinct()
                .toList();
    }

    private Stream<Output> outputs() {
        return Stream.concat(inputs.stream(), tx.produces().stream());
    }
}
