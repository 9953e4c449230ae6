package dev.kedge.query.access;

import dev.kedge.query.fairness.Caller;
import java.util.function.Supplier;

/**
 * An admitted request. One that waits for news is answered by the rules in force when the news comes.
 *
 * @param rules throws if the request's key has been withdrawn since
 */
public record Ticket(Caller caller, Supplier<Viewer> rules) {
    /** The operator's own commands read with this one. */
    public static final Ticket UNRESTRICTED = new Ticket(Caller.OPERATOR, () -> Viewer.UNRESTRICTED);

    /** What a route for everyone gets. No row can be read with it. */
    public static Ticket withoutRows(Caller caller) {
        return new Ticket(caller, () -> {
            throw new IllegalStateException("This route admits everyone, so it must not read rows");
        });
    }

    public Viewer viewer() {
        return rules.get();
    }

    /** Fixes the rules for one answer in many parts, so that a change cannot make it a mixture. A withdrawn key still ends it. */
    public Ticket withRulesOfNow() {
        Viewer first = viewer();
        return new Ticket(caller, () -> {
            viewer();
            return first;
        });
    }
}
