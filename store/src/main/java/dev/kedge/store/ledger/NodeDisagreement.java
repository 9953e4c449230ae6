package dev.kedge.store.ledger;

import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.state.Book;
import dev.kedge.store.network.EpochParameters;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An epoch for which a node gave other parameters than the ledger has.
 *
 * @param slot of the block that entered the epoch. Only a rollback to before it lets the ledger go on, and the check is then made again.
 */
record NodeDisagreement(long slot, String reason) {
    private static final String ENTERED_AT = "SELECT slot FROM ledger_entry WHERE book = ? AND key = ?";

    /** Looks from this epoch on, as far as the ledger has come. */
    static Optional<NodeDisagreement> first(Connection connection, long firstEpoch) {
        for (ProtocolParameters ofNode : EpochParameters.from(Sessions.sql(connection), firstEpoch)) {
            Optional<NodeDisagreement> found = Sql.of(
                            ENTERED_AT,
                            (short) Book.EPOCHS.number(),
                            Book.EPOCHS.keys().encode(ofNode.epoch()))
                    .fetchOne(connection, row -> row.getLong(1))
                    .flatMap(slot -> between(ofNode, new StoredBooks(() -> connection, slot)));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private static Optional<NodeDisagreement> between(ProtocolParameters ofNode, StoredBooks ledger) {
        ProtocolParameters own = ledger.parametersOf(ofNode.epoch()).orElseThrow();
        // A recent node drops the later languages of Alonzo's genesis, so only the languages that it has are compared.
        List<Parameter> different = own.differencesFrom(
                own.hasScripts()
                        ? ofNode.withCostModels(own.costModels()).withCostModels(ofNode.costModels())
                        : ofNode);
        return different.isEmpty()
                ? Optional.empty()
                : Optional.of(new NodeDisagreement(
                        ledger.slot(),
                        "In epoch " + ofNode.epoch() + " the node has other parameters than the ledger: "
                                + different.stream().map(Parameter::toString).collect(Collectors.joining(", "))
                                + ". Check that Kedge was given the node's own genesis files"));
    }
}
