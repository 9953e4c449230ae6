package dev.kedge.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a UTxO set in step with the chain: it reads the set once, and from then on only its movements. It hands out the set
 * after a whole block and never in between. One thread at a time may use it, and may go on after any exception.
 *
 * <pre>{@code
 * new UtxoTracker(kedge.utxos().address(address)).follow(set -> show(set.balance()));
 * }</pre>
 */
public final class UtxoTracker {
    private static final int DEFAULT_UNDO_LIMIT = 10_000;

    /** These parameters mean the same on the list of UTxOs and on that of movements. */
    private static final Set<String> PARAMETERS =
            Set.of("address", "part", "policy", "asset", "confirmations", "limit");

    /** Keeps an instance that lags behind a load balancer from causing a storm of reads. */
    private static final Duration UNKNOWN_START_PAUSE = Duration.ofSeconds(1);

    private final Query<Utxo> utxos;
    private final int undoLimit;

    /** Null when the set must be read. */
    private @Nullable UndoableUtxos copy;

    private @Nullable String cursor;

    /** Tracks this query, which may have an address, part, policy, asset, confirmations and page size. It can undo 10,000 movements. */
    public UtxoTracker(Query<Utxo> utxos) {
        this(utxos, DEFAULT_UNDO_LIMIT);
    }

    /** Tracks this query, and can undo this many movements. After a fork that takes more, it reads the set again. */
    public UtxoTracker(Query<Utxo> utxos, int undoLimit) {
        for (String parameter : utxos.parameterNames()) {
            if (!PARAMETERS.contains(parameter)) {
                throw new IllegalArgumentException("A UTxO set cannot be kept in step with `" + parameter
                        + "`. Use only address, part, policy, asset, confirmations and the page size.");
            }
        }
        if (undoLimit < 0) {
            throw new IllegalArgumentException("The undo limit is negative. Give a number of movements.");
        }
        this.utxos = utxos;
        this.undoLimit = undoLimit;
    }

    /** Catches up with the chain, without waiting for news. If a fork comes meanwhile, the set can be as of its fork point. */
    public UtxoSet refresh() {
        return catchUp(utxos, false);
    }

    /**
     * Reports the set, and then again soon after each change, until the thread is interrupted. Several blocks may come as one
     * report, and blocks that change nothing are reported late. It rides out an outage of any length, and logs it. It throws
     * what the listener does, and what no retry can mend.
     */
    public void follow(Consumer<UtxoSet> listener) {
        follow(listener, new OutageListener() {});
    }

    /** Like {@link #follow(Consumer)}, but reports each outage to your own listener instead of the log. */
    public void follow(Consumer<UtxoSet> listener, OutageListener outages) {
        Query<Utxo> patient = utxos.ridingOutOutages(outages);
        UtxoSet reported = null;
        while (!Thread.currentThread().isInterrupted()) {
            UtxoSet set;
            try {
                set = catchUp(patient, reported != null);
            } catch (KedgeApiException e) {
                if (e.code().equals(KedgeApiException.INTERRUPTED)) {
                    return;
                }
                throw e;
            }
            if (reported == null || !set.until().equals(reported.until())) {
                listener.accept(set);
                reported = set;
            }
        }
    }

    private UtxoSet catchUp(Query<Utxo> query, boolean waits) {
        UtxoSet moved = copy == null ? null : move(query, copy, waits);
        if (moved != null) {
            return moved;
        }
        // The copy is dropped first, so that a read that fails is tried again.
        copy = null;
        cursor = null;
        copy = new UndoableUtxos(query.collect(), undoLimit);
        return copy.asOf(copy.start());
    }

    /** Null if movements cannot lead from the copy to the chain. */
    private @Nullable UtxoSet move(Query<Utxo> query, UndoableUtxos set, boolean waits) {
        Query<Movement> movements =
                query.on("movements", Movement.class).after(set.start().hash());
        Query<Movement> asking = waits ? movements.with("wait", Following.WAIT_SECONDS) : movements;
        for (int rollbacks = 0; rollbacks <= Walk.MAX_ROLLBACKS; asking = movements) {
            try {
                Page<Movement> page = asking.page(cursor);
                page.items().forEach(set::apply);
                // Only the last page is sure to end where a block does.
                if (page.nextCursor() == null) {
                    cursor = requireNonNull(page.followCursor());
                    return set.asOf(page.until());
                }
                cursor = page.nextCursor();
            } catch (RolledBackException rollback) {
                if (rollback.resumeCursor().isEmpty() || !set.canUndoAbove(rollback.dropAbove())) {
                    return null;
                }
                set.undoAbove(rollback.dropAbove());
                cursor = rollback.resumeCursor().orElseThrow();
                rollbacks++;
            } catch (KedgeApiException e) {
                if (e.code().equals("other_chain") || e.code().equals("invalid_cursor")) {
                    // This server will never take the cursor, so the next call must read the set again.
                    copy = null;
                }
                if (e.code().equals("pruned")) {
                    return null;
                }
                if (!e.code().equals("unknown_anchor")) {
                    throw e;
                }
                // This instance never held the starting block, which may have died unseen.
                LockSupport.parkNanos(UNKNOWN_START_PAUSE.toNanos());
                return null;
            }
        }
        return null;
    }
}
