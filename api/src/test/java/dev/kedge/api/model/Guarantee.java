package dev.kedge.api.model;

import dev.kedge.api.model.Verdict.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The table under "The guarantee", for one request.
 *
 * @param highest the block of the highest row delivered so far; null if there is none
 * @param presumed blocks of hidden rows that a resume cursor may count as delivered, since the rules could have changed
 * @param ride decides for a state list whose {@code until} died
 */
record Guarantee(
        Question question,
        Bookmark from,
        ModelBlock highest,
        List<ModelBlock> presumed,
        StateRide ride,
        Instance instance) {
    List<Verdict> allowed() {
        List<Verdict> allowed = new ArrayList<>(byTheTable());
        presumed.stream()
                .filter(block -> highest == null || block.slot > highest.slot)
                .forEach(block ->
                        allowed.addAll(new Guarantee(question, from, block, List.of(), ride, instance).byTheTable()));
        return allowed;
    }

    private List<Verdict> byTheTable() {
        ModelBlock until = from.until();
        if (until == null
                || lives(until)
                || sawTheFork()
                || (until.slot <= instance.tip().slot && until.height < instance.tip().height)) {
            return onceCaughtUp();
        }
        Case why = until.slot > instance.tip().slot ? Case.BEHIND : Case.BEHIND_IN_A_SLOT_BATTLE;
        List<Verdict> allowed = new ArrayList<>(List.of(new Verdict(why, Outcome.BEHIND, null)));
        // It need not wait if it saw the death of a block that the rows rest on.
        if (question.isStateList()
                && highest != null
                && ride.touchingBlocks(until, instance).stream().anyMatch(instance::saw)) {
            onceCaughtUp().stream()
                    .filter(verdict -> verdict.outcome() != Outcome.PAGE)
                    .forEach(allowed::add);
        }
        return allowed;
    }

    /** One verdict, unless both of the caller's anchors are at fault or a state list has a choice. */
    private List<Verdict> onceCaughtUp() {
        ModelBlock until = from.until();
        List<Verdict> refusals = new ArrayList<>();
        ModelBlock after = question.bounds().after();
        if (after != null && !lives(after)) {
            refusals.add(refusal(after, Case.DEAD_OWN_AFTER, Case.UNKNOWN_AFTER));
        }
        if (from.ownUntil() && !lives(question.until())) {
            // A cursor gives the slot, which tells a fork from lag where a bare hash cannot.
            refusals.add(
                    until == null
                            ? refusal(question.until(), Case.DEAD_OWN_UNTIL, Case.UNKNOWN_UNTIL)
                            : giveUp(Case.DEAD_OWN_UNTIL_MID_WALK, sawTheFork() ? fork(until) : sharedBelow(until)));
        }
        if (!refusals.isEmpty()) {
            return refusals;
        } else if (until == null) {
            return List.of(page(Case.FIRST_PAGE, from.ownUntil() ? question.until() : confirmed()));
        } else if (lives(until)) {
            return List.of(page(whatHappened(), until));
        } else if (!question.isStateList()) {
            return List.of(afterRollback());
        }
        return highest == null
                ? List.of(page(Case.STATE_STARTS_AGAIN_SILENTLY, confirmed()))
                : ride.allowed(until, instance);
    }

    private Verdict afterRollback() {
        boolean rowDied = highest != null && !lives(highest);
        if (sawTheFork()) {
            ModelBlock fork = fork(from.until());
            return rowDied
                    ? new Verdict(Case.valueOf("DEAD_ROW_" + question.course()), Outcome.RESUME, fork)
                    : page(Case.valueOf("RIDES_ON_" + question.course()), fork);
        } else if (rowDied) {
            return new Verdict(Case.DEAD_ROW_UNSEEN_FORK, Outcome.RESUME, sharedBelow(from.until()));
        } else if (highest == null) {
            return page(Case.RIDES_ON_UNSEEN_FORK, confirmed());
        }
        return page(
                Case.RIDES_ON_UNSEEN_FORK,
                question.course() == Question.Course.OLDEST_FIRST ? onwardFrom(highest) : highest);
    }

    private Case whatHappened() {
        if (instance.tip().hash.equals(from.tip().hash)) {
            return Case.SAME_TIP;
        } else if (instance.onceUndid(from.until())) {
            return Case.UNTIL_ON_A_RETURNED_BRANCH;
        } else if (lives(from.tip())) {
            return Case.NEW_BLOCKS;
        }
        return instance.saw(from.tip()) ? Case.ROLLBACK_ABOVE_UNTIL : Case.OTHER_INSTANCE;
    }

    private Verdict page(Case why, ModelBlock until) {
        return new Verdict(why, Outcome.PAGE, from.follows() ? onwardFrom(until) : until);
    }

    private Verdict refusal(ModelBlock anchor, Case dead, Case unknown) {
        return instance.saw(anchor) ? giveUp(dead, fork(anchor)) : new Verdict(unknown, Outcome.UNKNOWN_ANCHOR, null);
    }

    private Verdict giveUp(Case why, ModelBlock fork) {
        return new Verdict(why, Outcome.GIVE_UP, question.isStateList() ? null : fork);
    }

    /** A dead row's block leads to the same fork as {@code until}, which descends from it. */
    private boolean sawTheFork() {
        return instance.saw(from.until())
                || (!question.isStateList() && highest != null && !lives(highest) && instance.saw(highest));
    }

    /** Ten blocks down if the instance has that one, or else k, which no fork undoes. */
    private ModelBlock sharedBelow(ModelBlock until) {
        return Stream.of(10, instance.securityParameter)
                .map(until::back)
                .filter(this::lives)
                .findFirst()
                .orElseThrow();
    }

    private boolean lives(ModelBlock block) {
        return instance.tip().holds(block);
    }

    private ModelBlock fork(ModelBlock dead) {
        return dead.forkWith(instance.tip());
    }

    private ModelBlock confirmed() {
        return instance.tip().back(question.confirmations());
    }

    private ModelBlock onwardFrom(ModelBlock block) {
        return confirmed().height > block.height ? confirmed() : block;
    }
}
