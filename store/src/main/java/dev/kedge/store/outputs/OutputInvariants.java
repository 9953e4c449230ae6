package dev.kedge.store.outputs;

import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.StoredOutput;
import java.util.function.Function;
import dev.kedge.store.blocks.BlockTotalIndex;
import java.sql.Connection;
import dev.kedge.store.batch.SlotRange;
import java.util.List;
import dev.kedge.store.inputs.Inputs;
import java.util.stream.Collectors;
import java.util.ArrayList;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.inputs.NamedOutput;
/** What must hold of the output tables, and between them and the families that are checked against their rows. */
public final class OutputInvariants {
    static final List<Invariant> ALL = List.of(BlockTotalIndex.addsUp(OutputInvariants::created));

    private OutputInvariants() {}

    /** The subquery of the outputs that a range's transactions spent. */
    public static String spent(Connection connection, SlotRange range) {
        List<NamedOutput> spent = new ArrayList<>();
        new Inputs(Leaves.on(connection)).forEachSpentIn(range.first() - 1, range.last(), spent::addAll);
        return "(SELECT * FROM unnest(%s::bigint[], %s::numeric[]) spent(spent_position, lovelace))"
                .formatted(
                        array(spent, NamedOutput::position),
                        array(spent, one -> one.output().lovelace()));
    }

    /** The subquery of the outputs that a range's transactions created, whether they are spent or not. */
    public static String created(Connection connection, SlotRange range) {
        List<StoredOutput> created = new OutputEvents(connection)
                .within(range.first() - 1, range.last(), key -> true).stream()
                        .filter(event -> !event.spent())
                        .map(OutputEvents.Event::output)
                        .toList();
        return "(SELECT * FROM unnest(%s::bigint[], %s::numeric[]) created(position, lovelace))"
                .formatted(array(created, StoredOutput::position), array(created, StoredOutput::lovelace));
    }

    private static <T> String array(List<T> items, Function<T, Number> number) {
        return items.stream().map(number).map(String::valueOf).collect(Collectors.joining(",", "'{", "}'"));
    }
}
