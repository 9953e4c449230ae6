package dev.kedge.api.blockfrost;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Waiting;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which walk each of one caller's requests for one list belongs to. Page 1 begins a walk at the tip. A later page joins the
 * newest walk, so it is never older than its own page 1, provided that has arrived. Where it may not have, the later page waits.
 */
final class PageRequests {
    /** blockfrost-js sends this many pages at once, and they arrive in any order. */
    private static final int SENT_TOGETHER = 10;

    /** So many later pages with no first are not a reader who jumps ahead, but an SDK whose page 1 is late. */
    private static final int SURELY_A_BATCH = 4;

    private static final Duration IN_CASE_IT_COMES = Duration.ofMillis(200);
    /** Longer than the second after which blockfrost-js repeats a request that has failed. */
    private static final Duration WHEN_IT_IS_LATE = Duration.ofSeconds(2);
    /** Page 1 is here and waits for the database, as the later page would. */
    private static final Duration WHEN_IT_IS_HERE = Duration.ofSeconds(15);

    private final LongSupplier clock;
    private @Nullable NumberedWalk newest;
    private long beginnings;
    private long laterPagesSeated;
    private int unseatedFirstPages;
    private int unseatedLaterPages;
    private CompletableFuture<Boolean> nextChange = new CompletableFuture<>();

    PageRequests(LongSupplier clock) {
        this.clock = clock;
    }

    synchronized Request arrive(int page) {
        return new Request(page);
    }

    private void announceChange() {
        nextChange.complete(true);
        nextChange = new CompletableFuture<>();
    }

    /** One request. It calls {@link #awaitFirstPage} before each snapshot, and {@link #seat} within it. */
    final class Request {
        private final int page;
        private final long beginningsAtArrival = beginnings;
        private @Nullable NumberedWalk seat;
        private @Nullable BlockRef knownBeforeSnapshot;
        private boolean walkMayBeAbandoned;
        private boolean hasWaited;
        private long laterPagesBeforeSeat;

        private Request(int page) {
            this.page = page;
            countUnseated(1);
        }

        void awaitFirstPage(Caller caller) {
            long start = System.nanoTime();
            while (true) {
                Duration left;
                CompletableFuture<Boolean> change;
                synchronized (PageRequests.this) {
                    Duration patience = patience();
                    left = patience.minusNanos(System.nanoTime() - start);
                    if (left.isNegative() || left.isZero()) {
                        hasWaited |= !patience.isZero();
                        knownBeforeSnapshot = blockOf(seat == null ? newest : seat);
                        return;
                    }
                    change = nextChange.copy();
                }
                Waiting.forAtMost(left, caller, change, false);
            }
        }

        /** Empty if the request must leave its snapshot, and ask again. */
        Optional<NumberedWalk> seat(BlockRef tip) {
            synchronized (PageRequests.this) {
                if (seat != null) {
                    return Optional.of(seat);
                }
                NumberedWalk walk = newest;
                boolean atTip = tip.equals(blockOf(walk));
                if (walk != null && !atTip && !wasKnown(walk.progress().until())) {
                    return Optional.empty();
                }
                if (page == 1) {
                    return begin(walk != null && walk.takesAnotherBeginning(tip) ? walk : new NumberedWalk(tip));
                }
                if (walk == null || !walk.hasSeat(page, clock.getAsLong())) {
                    return hasWaited ? begin(walk != null && atTip ? walk : new NumberedWalk(tip)) : Optional.empty();
                }
                return atTip || isSurelyOf(walk) ? sitIn(walk) : joinAfterWaiting(walk);
            }
        }

        /** A block that became the walk's only after this request's snapshot began may be too new for the snapshot to hold. */
        boolean wasKnown(BlockRef block) {
            return block.equals(knownBeforeSnapshot);
        }

        /**
         * Moves a first page whose block was undone as it was read to a new walk, as if it had arrived after the fork. False if the
         * caller may have later pages that count on the old block.
         */
        boolean beginAgain(BlockRef tip) {
            synchronized (PageRequests.this) {
                if (page > 1
                        || seat == null
                        || seat.hasLaterPagesOfOneBeginning()
                        || laterPagesSeated != laterPagesBeforeSeat) {
                    return false;
                }
                countUnseated(1);
                return begin(new NumberedWalk(tip)).isPresent();
            }
        }

        /** The block of the walk that a later page will probably join. */
        Optional<BlockRef> likelyBlock() {
            return page == 1 ? Optional.empty() : Optional.ofNullable(knownBeforeSnapshot);
        }

        /** A request that was not answered may be repeated within its walk. */
        void leave(boolean answered) {
            synchronized (PageRequests.this) {
                if (seat == null) {
                    countUnseated(-1);
                    announceChange();
                } else if (!answered) {
                    seat.leaveSeat(page);
                }
            }
        }

        private Duration patience() {
            boolean hasSeat = newest != null && newest.hasSeat(page, clock.getAsLong());
            if (page == 1 || seat != null || hasWaited || (hasSeat && beginnings != beginningsAtArrival)) {
                return Duration.ZERO;
            }
            if (unseatedFirstPages > 0) {
                return WHEN_IT_IS_HERE;
            }
            if (hasSeat) {
                return walkMayBeAbandoned ? IN_CASE_IT_COMES : Duration.ZERO;
            }
            return page <= SENT_TOGETHER && unseatedLaterPages >= SURELY_A_BATCH ? WHEN_IT_IS_LATE : IN_CASE_IT_COMES;
        }

        private boolean isSurelyOf(NumberedWalk walk) {
            return page > SENT_TOGETHER || beginnings != beginningsAtArrival || walk.expects(page);
        }

        /** The caller may have given that walk up, and this page may have overtaken the page 1 of a new one. */
        private Optional<NumberedWalk> joinAfterWaiting(NumberedWalk walk) {
            if (!hasWaited) {
                walkMayBeAbandoned = true;
                return Optional.empty();
            }
            if (unseatedLaterPages == 1) {
                walk.noteGoesPageByPage();
            }
            return sitIn(walk);
        }

        private Optional<NumberedWalk> begin(NumberedWalk walk) {
            newest = walk;
            beginnings++;
            return sitIn(walk);
        }

        private Optional<NumberedWalk> sitIn(NumberedWalk walk) {
            walk.takeSeat(page, clock.getAsLong());
            seat = walk;
            laterPagesSeated += page == 1 ? 0 : 1;
            laterPagesBeforeSeat = laterPagesSeated;
            countUnseated(-1);
            announceChange();
            return Optional.of(walk);
        }

        private void countUnseated(int change) {
            if (page == 1) {
                unseatedFirstPages += change;
            } else {
                unseatedLaterPages += change;
            }
        }
    }

    private static @Nullable BlockRef blockOf(@Nullable NumberedWalk walk) {
        return walk == null ? null : walk.progress().until();
    }
}
