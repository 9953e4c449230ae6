package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Sends one walk's requests, and holds each answer to the guarantee. */
final class Caller {
    /** After so many requests a walk takes long strides, or a few walks would use up the run. */
    private static final int PATIENCE = 10;

    /** @param mayStopShort whether the scan budget may have ended the page, or the count, early */
    record Reply(Verdict verdict, JsonNode body, int limit, boolean counted, boolean mayStopShort) {
        String cursor(String name) {
            return body.get(name).textValue();
        }

        List<JsonNode> items() {
            return body.get("items").valueStream().toList();
        }
    }

    private final Question question;
    private final Requests requests;
    private final Dice dice;
    private final Coverage coverage;
    private Integer budget;
    private int asked;

    Caller(Question question, Requests requests, Dice dice, Coverage coverage) {
        this.requests = requests;
        this.question = question;
        this.dice = dice;
        this.coverage = coverage;
        budget = someBudget();
    }

    int someLimit() {
        return asked > PATIENCE
                ? dice.among(List.of(25, 100, 1_000))
                : dice.among(List.of(1, 1, 2, 2, 3, 5, 8, 20, 100));
    }

    /** @param page for offset paging, or null */
    Reply ask(Guarantee guarantee, int limit, Integer page) {
        Bookmark from = guarantee.from();
        Instance instance = guarantee.instance();
        if (++asked > PATIENCE) {
            budget = dice.chance(0.5) ? null : 20;
        } else if (dice.chance(0.2)) {
            budget = someBudget();
        }
        boolean counted = dice.chance(0.2);
        Map<String, Object> parameters = new Spelling(dice).of(question);
        // A cursor remembers the caller's until, so that repeating it is optional.
        if (question.until() != null && (from.until() == null || dice.chance(0.5))) {
            parameters.put("until", question.until().hash.hex());
        }
        // It remembers the confirmations too.
        if (from.cursor() != null && dice.chance(0.5)) {
            parameters.remove("confirmations");
        }
        parameters.put("limit", limit == 100 && dice.chance(0.5) ? null : limit);
        parameters.put("page", page);
        parameters.put("count", counted ? true : null);
        parameters.put("cursor", from.cursor());
        return judge(requests.send(instance, budget, question.list().path(), parameters), guarantee, limit, counted);
    }

    private Reply judge(Http.Answer answer, Guarantee guarantee, int limit, boolean counted) {
        Instance instance = guarantee.instance();
        List<Verdict> allowed = guarantee.allowed();
        Verdict verdict = allowed.stream()
                .filter(candidate -> candidate.fits(answer))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The guarantee allows only " + allowed));
        coverage.reached(verdict.why());
        if (question.course() != Question.Course.SORTED) {
            Stream.of("nextCursor", "prevCursor", "followCursor", "resumeCursor")
                    .filter(answer.body()::hasNonNull)
                    .forEach(name -> assertThat(answer.body().get(name).asText())
                            .as(name)
                            .matches("[\\w-]{1,100}"));
        }
        boolean mayStopShort = verdict.outcome() == Verdict.Outcome.PAGE
                && budget != null
                && (requests.sight.canHide(question.list())
                        || question.scans(instance.tip().height - verdict.block().height));
        return new Reply(verdict, answer.body(), limit, counted, mayStopShort);
    }

    /** With the chain as it was when the cursor was given, so that no row can have died. */
    Reply askAtOnce(Bookmark from, Instance instance) {
        return ask(new Guarantee(question, from, null, List.of(), null, instance), someLimit(), null);
    }

    private Integer someBudget() {
        return dice.chance(0.25) ? null : dice.among(List.of(1, 3, 20));
    }
}
