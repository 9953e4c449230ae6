package dev.kedge.client;

import java.time.Duration;
import java.util.function.Supplier;

/** Sees one transaction through to some depth. */
record Payment(Transport transport, Lookup lookup) {
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(500);

    /** A server that cannot write passes a transaction to its node without a record, so only the chain can tell of it. */
    private static final Duration LONGEST_UNKNOWN = Duration.ofMinutes(10);

    PendingStatus sendAndWait(byte[] transaction, int confirmations) {
        if (confirmations < 0) {
            throw new IllegalArgumentException("The confirmations must be 0 or more, not " + confirmations + ".");
        }
        // A server takes a transaction that it has already, so sending it again is safe.
        String hash = throughOutages(() -> transport.submit(transaction));
        for (long lastKnown = System.nanoTime(); ; pause()) {
            PendingStatus now = throughOutages(() -> lookup.find("pending/", hash, PendingStatus.class))
                    .orElse(null);
            if (now == null) {
                requireRecent(hash, lastKnown);
            } else if (now.reason() != null) {
                throw new DroppedException(hash, now.reason());
            } else if (now.confirmations() != null && now.confirmations() >= confirmations) {
                if (Boolean.FALSE.equals(now.valid())) {
                    throw new DroppedException(
                            hash, "A Plutus script of it has failed, so a block took its collateral and nothing else.");
                }
                return now;
            } else {
                lastKnown = System.nanoTime();
            }
        }
    }

    private static void requireRecent(String hash, long lastKnown) {
        if (System.nanoTime() - lastKnown > LONGEST_UNKNOWN.toNanos()) {
            throw new KedgeApiException(
                    404,
                    "not_found",
                    "The server has known nothing of transaction " + hash
                            + " for ten minutes. It may still be confirmed: send the same bytes again.",
                    null);
        }
    }

    private static <T> T throughOutages(Supplier<T> request) {
        for (; ; pause()) {
            try {
                return request.get();
            } catch (KedgeApiException e) {
                if (!Patience.PASSING.contains(e.status()) || e.code().equals(KedgeApiException.INTERRUPTED)) {
                    throw e;
                }
            }
        }
    }

    private static void pause() {
        try {
            Thread.sleep(BETWEEN_TRIES.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KedgeApiException(
                    0,
                    KedgeApiException.INTERRUPTED,
                    "The wait for the transaction was interrupted. It may still be confirmed.",
                    e);
        }
    }
}
