package dev.kedge.api.model;

import java.util.Objects;
import java.util.stream.Stream;

/** Keeps the questions of a pruned scenario to what must stay exact: all lists but the histories, and those after the pruned blocks. */
final class Pruning {
    static final int SETTLED_BLOCKS = 30;

    /** The chain is never cut to below 50, and a walk may ask for three confirmations. */
    static final int LAST_HEIGHT = 46;

    static final int TURNS_TO_A_STEP = 8;

    private Pruning() {}

    static Question next(Questions questions, ForkingChain chain) {
        ModelBlock last = chain.tip().back(chain.tip().height - LAST_HEIGHT);
        return Stream.generate(questions::next)
                .filter(question -> !namesWhatMayGo(question))
                .map(question -> isHistory(question) ? after(last, question) : question)
                .findFirst()
                .orElseThrow();
    }

    private static boolean isHistory(Question question) {
        return question.list() == ListKind.TRANSACTIONS || question.list() == ListKind.MOVEMENTS;
    }

    private static boolean namesWhatMayGo(Question question) {
        Bounds bounds = question.bounds();
        return question.confirmations() > 3
                || (question.until() != null && question.until().height < LAST_HEIGHT)
                || (bounds.afterTx() != null && bounds.after().height <= LAST_HEIGHT)
                || question.filters().containsKey("hash");
    }

    private static Question after(ModelBlock last, Question question) {
        Bounds given = question.bounds();
        long from = Math.max(last.slot + 1, Objects.requireNonNullElse(given.fromSlot(), 0L));
        Long to = given.toSlot() == null || given.toSlot() < from ? null : given.toSlot();
        return new Question(
                question.list(),
                question.filters(),
                question.sort(),
                question.include(),
                new Bounds(from, to, given.fromTime(), given.toTime(), given.after(), given.afterTx()),
                question.until(),
                question.confirmations());
    }
}
