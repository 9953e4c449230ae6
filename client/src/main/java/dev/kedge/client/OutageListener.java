package dev.kedge.client;

import java.lang.System.Logger.Level;

/** Hears of the outages that a follower rides out. By default it logs their start and their end, with {@link System.Logger}. */
public interface OutageListener {
    /** Called after each failed request of an outage. Throw from it to give up. */
    default void onOutage(Outage outage) {
        if (outage.failures() == 1) {
            System.getLogger(OutageListener.class.getName())
                    .log(
                            Level.WARNING,
                            "Following Kedge is held up, and goes on by itself. "
                                    + outage.error().getMessage());
        }
    }

    /** Called when a request succeeds again or reports a rollback, before its changes. An error that ends the follower is no recovery. */
    default void onRecovery(Outage outage) {
        System.getLogger(OutageListener.class.getName())
                .log(Level.INFO, "Kedge answers again, after an outage since " + outage.since() + ".");
    }
}
