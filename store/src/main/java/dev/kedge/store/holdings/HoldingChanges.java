package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.HOLDING_OUTPUT;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;

/** Applies outputs' creation and spending to the holding tables, a bounded number at a time. They must come in the order of their slots. */
final class HoldingChanges {
    /** Three bytes can name an asset, which then takes a kilobyte here. */
    private static final long OUTPUT_BYTES_AT_ONCE = Batch.DEFAULT_BYTES / 256;

    /** A longer output may hold a script, and is then decoded too. */
    private static final int LONGEST_PLAIN_OUTPUT = 128;

    private static final int BYTES_OF_A_PLAIN_OUTPUT = 4;
    private static final String SPEND = """
            UPDATE holding_output SET node = spent.node, until = spent.until
            FROM unnest(?::bigint[], ?::int[], ?::bigint[], ?::bigint[]) spent(position, index, node, until)
            WHERE holding_output.position + 0 = spent.position AND holding_output.index = spent.index""";

    private final Connection connection;
    private final long horizon;
    private final List<OutputEvents.Event> events = new ArrayList<>();
    private long bytes;

    HoldingChanges(Connection connection, long horizon) {
        this.connection = connection;
        this.horizon = horizon;
    }

    void add(OutputEvents.Event event) {
        events.add(event);
        StoredOutput output = event.output();
        bytes += output.hasAssets() || output.cborLength() > LONGEST_PLAIN_OUTPUT
                ? output.cborLength()
                : BYTES_OF_A_PLAIN_OUTPUT;
        if (bytes >= OUTPUT_BYTES_AT_ONCE) {
            store();
        }
    }

    void store() {
        if (events.isEmpty()) {
            return;
        }
        List<StoredOutput> outputs =
                events.stream().map(OutputEvents.Event::output).toList();
        HeldOutputs held = new HeldOutputs(connection, outputs);
        HoldingVersions versions = new HoldingVersions(connection, horizon, outputs);
        CopyRows created = new CopyRows(HOLDING_OUTPUT);
        for (OutputEvents.Event event : events) {
            versions.add(event, held);
            if (!event.spent() && held.mayHaveRows(event.output())) {
                held.list(event.output(), created);
            }
        }
        versions.store();
        created.send(connection);
        spend(events.stream()
                .filter(event -> event.spent() && held.mayHaveRows(event.output()))
                .toList());
        events.clear();
        bytes = 0;
    }

    private void spend(List<OutputEvents.Event> spent) {
        if (!spent.isEmpty()) {
            Sql.of(
                            SPEND,
                            Sql.array(spent, event -> event.output().position()),
                            Sql.ints(spent, event -> event.output().index()),
                            Sql.array(
                                    spent,
                                    event -> Lifetime.node(
                                            Position.slot(event.output().position()), event.slot())),
                            Sql.array(spent, OutputEvents.Event::slot))
                    .execute(connection);
        }
    }
}
