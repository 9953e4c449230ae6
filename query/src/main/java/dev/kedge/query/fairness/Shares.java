package dev.kedge.query.fairness;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Something bounded, such as connections or bytes, divided among callers. A caller may hold at most three times as much as it leaves
 * free, so one alone can use three quarters, and there is room for whoever comes next. Callers who wait take turns.
 */
public final class Shares {
    private static final int HELD_FOR_EACH_FREE = 3;

    /** What a caller has taken. Closing it again does nothing. */
    public final class Place implements AutoCloseable {
        private final String holder;
        private final long amount;
        private final AtomicBoolean closed = new AtomicBoolean();

        private Place(String holder, long amount) {
            this.holder = holder;
            this.amount = amount;
        }

        @Override
        public void close() {
            if (closed.compareAndSet(false, true)) {
                // A waiter goes on in this thread, so it is told outside the lock.
                giveBack(this).forEach(Handover::deliver);
            }
        }
    }

    /** A request in line. It has no equality but identity. */
    private static final class Waiter {
        final CompletableFuture<Optional<Place>> outcome = new CompletableFuture<>();
    }

    private record Handover(Waiter waiter, Place place) {
        void deliver() {
            if (!waiter.outcome.complete(Optional.of(place))) {
                place.close();
            }
        }
    }

    private final long total;
    private final Map<String, Long> held = new HashMap<>();
    /** The caller whose turn is next comes first. */
    private final Map<String, Set<Waiter>> lines = new LinkedHashMap<>();

    private long free;

    /** Whether a caller that holds so much may take an amount of what is free. */
    public static boolean allows(long holds, long amount, long free) {
        return amount <= free && (holds == 0 || holds + amount <= HELD_FOR_EACH_FREE * (free - amount));
    }

    public Shares(long total) {
        this.total = total;
        free = total;
    }

    public Optional<Place> tryTake(Caller caller) {
        return tryTake(caller, 1);
    }

    /** An amount above the total counts as the total. */
    public synchronized Optional<Place> tryTake(Caller caller, long amount) {
        long counted = Math.min(amount, total);
        return mayTake(caller.name(), counted) ? Optional.of(take(caller.name(), counted)) : Optional.empty();
    }

    /** Holds no thread. Completing the result in any way gives up the place in line. */
    @SuppressWarnings("FutureReturnValueIgnored") // Leaving the line cannot fail.
    public synchronized CompletableFuture<Optional<Place>> joinLine(Caller caller) {
        Optional<Place> atOnce = tryTake(caller);
        if (atOnce.isPresent()) {
            return CompletableFuture.completedFuture(atOnce);
        }
        Waiter waiter = new Waiter();
        lines.computeIfAbsent(caller.name(), name -> new LinkedHashSet<>()).add(waiter);
        waiter.outcome.whenComplete((place, failure) -> leaveLine(caller.name(), waiter));
        return waiter.outcome;
    }

    /** Empty if the time runs out. It throws {@link Caller.HungUp} if the caller does so first. */
    public Optional<Place> await(Caller caller, Duration longest) {
        return Waiting.forAtMost(longest, caller, joinLine(caller), Optional.empty());
    }

    public synchronized long taken() {
        return total - free;
    }

    public synchronized int waiting() {
        return lines.values().stream().mapToInt(Set::size).sum();
    }

    /** A caller who holds nothing may take the last of it, or else a total of one could never be used. */
    private boolean mayTake(String caller, long amount) {
        long holds = held.getOrDefault(caller, 0L);
        return allows(holds, amount, free);
    }

    private Place take(String caller, long amount) {
        free -= amount;
        held.merge(caller, amount, Long::sum);
        return new Place(caller, amount);
    }

    private synchronized List<Handover> giveBack(Place place) {
        free += place.amount;
        held.computeIfPresent(place.holder, (caller, holds) -> holds == place.amount ? null : holds - place.amount);
        List<Handover> handovers = new ArrayList<>();
        for (Optional<String> next = nextInTurn(); next.isPresent(); next = nextInTurn()) {
            String caller = next.get();
            Set<Waiter> line = requireNonNull(lines.remove(caller));
            Waiter first = line.iterator().next();
            line.remove(first);
            if (!line.isEmpty()) {
                lines.put(caller, line);
            }
            handovers.add(new Handover(first, take(caller, 1)));
        }
        return handovers;
    }

    private Optional<String> nextInTurn() {
        return free == 0
                ? Optional.empty()
                : lines.keySet().stream().filter(caller -> mayTake(caller, 1)).findFirst();
    }

    private synchronized void leaveLine(String caller, Waiter waiter) {
        Set<Waiter> line = lines.get(caller);
        if (line != null && line.remove(waiter) && line.isEmpty()) {
            lines.remove(caller);
        }
    }
}
