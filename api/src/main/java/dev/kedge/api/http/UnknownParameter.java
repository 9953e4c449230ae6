package dev.kedge.api.http;

import dev.kedge.cardano.Misspelling;
import dev.kedge.query.Problem;
import dev.kedge.query.params.Param;
import java.util.List;

/** Words the refusal of a parameter that a route does not have. */
final class UnknownParameter {
    /** A name that other APIs teach. The advice is given only on a route that has the parameter. */
    private record Habit(String spellings, String parameter, String advice) {}

    private static final List<Habit> HABITS = List.of(
            new Habit(
                    "order|orderby|sortby|direction|dir|desc|asc|reverse",
                    "sort",
                    "Use `sort`, with - before a field for descending: sort=-chain (or -firstSeen) is newest first."),
            new Habit(
                    "offset|skip",
                    "cursor",
                    "Send a page's nextCursor as `cursor`; within the first 1,000 rows, `page` works too."),
            new Habit("next|nextcursor|followcursor|resumecursor|pagetoken|token", "cursor", "Send it as `cursor`."),
            new Habit(
                    "size|pagesize|perpage|take|first|max|maxresults", "limit", "Use `limit` for the rows to a page."),
            new Habit(
                    "from|since|start|fromblock|fromheight|fromdate|starttime|createdafter",
                    "fromSlot",
                    "Use `fromSlot`, `fromTime`, or `after` with a block's hash."),
            new Habit(
                    "to|before|end|toblock|toheight|todate|endtime|createdbefore|untilblock",
                    "toSlot",
                    "Use `toSlot`, `toTime`, or `until` with a block's hash or height."),
            new Habit("to|before|at|asof|height|untilblock", "until", "Use `until` with a block's hash or height."),
            new Habit(
                    "addresses|addr|stake|stakeaddress|account|credential",
                    "address",
                    "Use `address`, which takes stake addresses and credentials too."),
            new Habit("policyid|policyids|policies", "policy", "Use `policy`."),
            new Habit("unit|fingerprint|assetid", "asset", "Use `asset`."));

    private UnknownParameter() {}

    static Problem of(String name, List<Param<?>> declared) {
        List<String> known = declared.stream().map(Param::name).toList();
        String advice = HABITS.stream()
                .filter(habit -> known.contains(habit.parameter())
                        && Misspelling.letters(name).matches(habit.spellings()))
                .map(habit -> habit.advice() + " ")
                .findFirst()
                .or(() -> Misspelling.nearest(name, known).map(nearest -> "Did you mean `" + nearest + "`? "))
                .orElse("");
        return new Problem(
                Problem.Code.UNKNOWN_PARAMETER,
                "There is no parameter " + Problem.quote(name) + ". " + advice + "This route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)) + ".");
    }
}
