package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.model.Verdict.Outcome;
import java.util.List;
import java.util.function.Function;

/** Pages back from a walk's last page and turns round once, leaving the walk where it was. */
record LookBack(
        Question question, Caller caller, Function<ModelBlock, List<Row>> listAsOf, Dice dice, Coverage coverage) {

    /** @param before the delivered rows that precede that page */
    void run(Guarantee ofPrevCursor, List<Row> before) {
        Bookmark from = ofPrevCursor.from();
        Instance instance = ofPrevCursor.instance();
        int end = before.size();
        Caller.Reply reply = caller.ask(ofPrevCursor, caller.someLimit(), null);
        if (reply.verdict().outcome() == Outcome.RESUME) {
            end = reply.verdict().surviving(before).size();
            from = from.resumed(reply, instance);
            reply = caller.askAtOnce(from, instance);
            coverage.reached(Case.PAGE_BACK_AFTER_ROLLBACK);
        }
        if (reply.verdict().outcome() != Outcome.PAGE) {
            return;
        }
        List<Row> list = listAsOf.apply(reply.verdict().block());
        new PageCheck(question, reply, list, coverage).backwardFrom(end);
        coverage.reachedIf(!reply.items().isEmpty(), Case.PAGE_BACK);
        while (reply.cursor("prevCursor") != null && dice.chance(0.5)) {
            end -= reply.items().size();
            String used = reply.cursor("prevCursor");
            reply = caller.askAtOnce(from.onward(reply, "prevCursor", instance), instance);
            new PageCheck(question, reply, list, coverage).backwardFrom(end);
            assertThat(reply.cursor("prevCursor"))
                    .as("the request made progress")
                    .isNotEqualTo(used);
        }
        reply = caller.askAtOnce(from.onward(reply, "nextCursor", instance), instance);
        new PageCheck(question, reply, list, coverage).forwardFrom(end, from.ownUntil());
    }
}
