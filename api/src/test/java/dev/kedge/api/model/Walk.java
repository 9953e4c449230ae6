package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.model.Verdict.Outcome;
import dev.kedge.cardano.Hash;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A client that pages through one list, and recovers from rollbacks as the API tells it to. */
final class Walk {
    private final Question question;
    private final Model model;
    private final Dice dice;
    private final Coverage coverage;
    private final Requests requests;
    private final Caller caller;
    private final Map<Hash, List<Row>> lists = new HashMap<>();
    private final Set<String> cursorsSinceLastRollback = new HashSet<>();

    /** With the rows that {@code page} passed over. */
    private List<Row> delivered = List.of();
    /** Null once the walk is over. */
    private Bookmark next;

    private List<ModelBlock> presumed = List.of();
    private Bookmark previous;
    private int rowsBeforeLastPage;
    private int toSkip;
    private int followsLeft;
    private boolean forked;
    private boolean recovered;
    private boolean resuming;

    Walk(Question question, Requests requests, Dice dice, Coverage coverage) {
        this.question = question;
        this.requests = requests;
        model = new Model(requests.sight);
        this.dice = dice;
        this.coverage = coverage;
        caller = new Caller(question, requests, dice, coverage);
        next = Bookmark.start(question, null);
        followsLeft = dice.between(0, 4);
    }

    boolean isOver() {
        return next == null;
    }

    boolean isAheadOf(Instance instance) {
        return foreseenOn(instance).outcome() == Outcome.BEHIND;
    }

    Verdict foreseenOn(Instance instance) {
        return guarantee(next, instance).allowed().get(0);
    }

    /** The fork that a resume cursor not yet used goes on from, or null. */
    ModelBlock resumesAt() {
        return resuming && next != null ? next.until() : null;
    }

    /** The block that the server chose for a state list still under way, or null. */
    ModelBlock chosenState() {
        return question.isStateList() && next != null && !next.ownUntil() ? next.until() : null;
    }

    /** The last block with delivered stakes or rewards, in a walk that a fork would make resume; or null. */
    ModelBlock lastBoundary() {
        return question.list().isOfTheLedger() && !question.isStateList() && next != null && !next.ownUntil()
                ? highestDelivered()
                : null;
    }

    String log() {
        return requests.log();
    }

    void step(Instance instance) {
        if (previous != null && !isAheadOf(instance) && dice.chance(0.08)) {
            new LookBack(question, caller, this::list, dice, coverage)
                    .run(guarantee(previous, instance), delivered.subList(0, rowsBeforeLastPage));
            return;
        }
        int limit = caller.someLimit();
        Integer page = next.cursor() == null && limit <= 100 && dice.chance(0.2) ? dice.between(1, 4) : null;
        if (next.cursor() == null) {
            toSkip = page == null ? 0 : (page - 1) * limit;
        }
        Caller.Reply reply = caller.ask(guarantee(next, instance), limit, page);
        Verdict verdict = reply.verdict();
        if (next.until() != null
                && instance.saw(next.until())
                && !instance.tip().holds(next.until())) {
            noteRollback(instance.tip());
        }
        forked |= next.until() != null && !instance.tip().holds(next.until()) && verdict.outcome() != Outcome.BEHIND;
        switch (verdict.outcome()) {
            case PAGE -> accept(reply, instance);
            case RESUME -> {
                presumed = blocksOfHiddenRows(verdict.block());
                recover(verdict.surviving(delivered), next.resumed(reply, instance));
            }
            case RESTART -> {
                toSkip = 0;
                presumed = List.of();
                recover(List.of(), Bookmark.start(question, reply.cursor("resumeCursor")));
            }
            case GIVE_UP -> next = null;
            case BEHIND, UNKNOWN_ANCHOR -> {} // The same request is good later, or elsewhere.
        }
    }

    private void accept(Caller.Reply reply, Instance instance) {
        ModelBlock until = reply.verdict().block();
        List<Row> list = list(until);
        assertThat(Row.items(delivered))
                .as("the pages so far, as of %s", until)
                .isEqualTo(Row.items(list.subList(0, Math.min(delivered.size(), list.size()))));
        int start = Math.min(delivered.size() + toSkip, list.size());
        if (start > delivered.size()
                && reply.mayStopShort()
                && reply.items().isEmpty()
                && reply.cursor("nextCursor") != null) {
            passOverOffset(reply, instance);
            return;
        }
        new PageCheck(question, reply, list, coverage).forwardFrom(start, next.ownUntil());
        assertThat(reply.body().hasNonNull("prevCursor"))
                .as("has a prevCursor")
                .isIn(start > 0, start > 0 || !presumed.isEmpty());
        boolean hasRows = !reply.items().isEmpty();
        coverage.reachedIf(hasRows && toSkip > 0 && reply.cursor("nextCursor") != null, Case.PAGE_HANDOVER);
        coverage.reachedIf(hasRows && next.follows(), Case.FOLLOWED_NEWS);
        if (hasRows) {
            coverage.answeredAtDepth(question.list(), instance.tip().height - until.height, instance.securityParameter);
        }
        toSkip -= start - delivered.size();
        rowsBeforeLastPage = start;
        delivered = list.subList(0, start + reply.items().size());
        coverage.reachedIf(resumesAt() != null && !instance.tip().holds(resumesAt()), Case.RESUME_CURSOR_RIDES_ON);
        resuming = false;
        if (next.until() == null || !instance.tip().holds(next.until())) {
            cursorsSinceLastRollback.clear();
        }
        previous = next.onward(reply, "prevCursor", instance);
        next = next.onward(reply, "nextCursor", instance);
        if (next == null) {
            finish(reply, instance);
        } else {
            assertThat(cursorsSinceLastRollback.add(next.cursor()))
                    .as("the request made progress")
                    .isTrue();
        }
    }

    /**
     * The budget ran out within the offset. The answer does not show how many rows were passed over, which decides what
     * a rollback means, so the walk goes on before the chain can move.
     */
    private void passOverOffset(Caller.Reply reply, Instance instance) {
        coverage.reached(Case.OFFSET_ACROSS_PAGES);
        next = next.onward(reply, "nextCursor", instance);
        assertThat(cursorsSinceLastRollback.add(next.cursor()))
                .as("the request made progress")
                .isTrue();
        accept(caller.askAtOnce(next, instance), instance);
    }

    private void finish(Caller.Reply reply, Instance instance) {
        coverage.reached(recovered ? Case.FINISHED_AFTER_RECOVERY : Case.FINISHED);
        coverage.answered(question, delivered);
        coverage.finishedAs(model.sight());
        new Reconciliation(question, requests, instance, dice, coverage)
                .check(delivered, reply.verdict().block(), forked);
        String follow = reply.cursor("followCursor");
        if (follow != null && followsLeft-- > 0) {
            toSkip = 0;
            next = new Bookmark(follow, Bookmark.Kind.FOLLOW, reply.verdict().block(), false, instance.tip());
        }
    }

    private void recover(List<Row> kept, Bookmark resume) {
        boolean losesRows = kept.size() < delivered.size();
        coverage.reachedIf(losesRows && question.list() == ListKind.STAKES, Case.STAKES_UNDONE);
        coverage.reachedIf(losesRows && question.list() == ListKind.REWARDS, Case.REWARDS_UNDONE);
        coverage.reachedIf(resuming, Case.RESUME_CURSOR_ROLLED_BACK);
        coverage.reachedIf(next.follows(), Case.FOLLOW_CURSOR_ROLLED_BACK);
        delivered = kept;
        next = resume;
        previous = null;
        recovered = true;
        resuming = true;
        cursorsSinceLastRollback.clear();
    }

    private void noteRollback(ModelBlock tip) {
        ModelBlock dead = next.until();
        coverage.reachedIf(tip.chain().stream().anyMatch(block -> block.slot == dead.slot), Case.SAME_SLOT_REPLACED);
        coverage.reachedIf(dead.holds(tip), Case.BARE_ROLLBACK);
    }

    private ModelBlock highestDelivered() {
        return delivered.stream()
                .map(Row::block)
                .max(Comparator.comparingLong(block -> block.slot))
                .orElse(null);
    }

    private Guarantee guarantee(Bookmark from, Instance instance) {
        StateRide ride = new StateRide(model.sight().asUnderstood(question), this::list, delivered);
        return new Guarantee(question, from, highestDelivered(), presumed, ride, instance);
    }

    private List<ModelBlock> blocksOfHiddenRows(ModelBlock until) {
        return new Model(Sight.NO_RULES)
                .list(question, until).stream()
                        .filter(row -> !model.sight().shows(row))
                        .map(Row::block)
                        .distinct()
                        .toList();
    }

    private List<Row> list(ModelBlock until) {
        return lists.computeIfAbsent(until.hash, hash -> model.list(question, until));
    }
}
