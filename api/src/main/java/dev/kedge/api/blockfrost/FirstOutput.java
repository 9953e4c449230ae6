package dev.kedge.api.blockfrost;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.transactions.TxBytes;
import java.util.List;
import java.util.Optional;

/** Where an address was first paid. */
record FirstOutput(RowKey key, Address address) {
    /** Finds the oldest output of some addresses or payment credentials, spent or not. */
    static Optional<FirstOutput> of(Call call, Owners payees) {
        return ExhaustiveScan.rows(
                        new Subjects(call).history(payees, Relation.OUTPUT.bit()),
                        call.upToUntil(),
                        Direction.ASCENDING,
                        1)
                .stream()
                .map(touch -> touch.key().position())
                .flatMap(position -> TxBytes.at(call.snapshot(), List.of(position)).next().produces().stream()
                        .filter(output -> payees.own(output.address()))
                        .map(output -> new FirstOutput(new RowKey(position, output.index()), output.address())))
                .findFirst();
    }
}
