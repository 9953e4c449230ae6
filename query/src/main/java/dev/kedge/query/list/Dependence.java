package dev.kedge.query.list;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which blocks a state list's rows rest on, so that a walk can outlast a fork that undoes none of them. Each part gives the slot
 * of a block on the chain, at or below the list's. A later block than needed is safe: it only restarts more walks.
 *
 * @param ofQuery the last block that could add, change or remove any row
 * @param ofRows the last block that changed one of these rows
 * @param expect asks for what {@code ofQuery} needs with the request's next round trip
 */
public record Dependence<R>(LongSupplier ofQuery, ToLongFunction<List<R>> ofRows, Runnable expect) {
    public Dependence(LongSupplier ofQuery, ToLongFunction<List<R>> ofRows) {
        this(ofQuery, ofRows, () -> {});
    }

    /** Each row rests on its own block alone, as in an event list. */
    public static <R> Dependence<R> none() {
        return onQuery(() -> Point.GENESIS_SLOT);
    }

    /** The same, but it keeps the first answer of {@code ofQuery}. */
    public Dependence<R> askedOnce() {
        AtomicReference<@Nullable Long> known = new AtomicReference<>();
        return new Dependence<>(
                () -> requireNonNull(known.updateAndGet(slot -> slot != null ? slot : ofQuery.getAsLong())),
                ofRows,
                expect);
    }

    public Dependence<R> expectedBy(Runnable hint) {
        return new Dependence<>(ofQuery, ofRows, hint);
    }

    public static <R> Dependence<R> onQuery(LongSupplier lastChange) {
        return new Dependence<>(lastChange, rows -> Point.GENESIS_SLOT);
    }
}
