package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Holds one page to the whole list as of its {@code until}. */
record PageCheck(Question question, Caller.Reply reply, List<Row> list, Coverage coverage) {
    private static final int HIGHEST_COUNT = 1_000;

    /** The page must go on at this row. */
    void forwardFrom(int start, boolean ownUntil) {
        int end = start + reply.items().size();
        rows(start, end, list.size() - start);
        boolean ended = reply.cursor("nextCursor") == null;
        if (ended || !reply.mayStopShort()) {
            assertThat(ended)
                    .as("the walk ends, at row %d of %d", end, list.size())
                    .isEqualTo(end == list.size());
        }
        JsonNode page = reply.body();
        ModelBlock until = reply.verdict().block();
        boolean complete = ended && (ownUntil || !question.bounds().endPast(until));
        assertThat(page.get("hasMore").asBoolean()).as("hasMore").isEqualTo(!ended);
        assertThat(page.get("complete").asBoolean()).as("complete").isEqualTo(complete);
        assertThat(page.hasNonNull("followCursor"))
                .as("has a followCursor")
                .isEqualTo(ended && question.course() == Question.Course.OLDEST_FIRST && !question.isStateList());
        searchedUntil(end, until);
        coverage.reachedIf(ended && !complete, Case.INCOMPLETE_END);
        coverage.reachedIf(!ended && end - start < reply.limit(), end == start ? Case.EMPTY_PAGE : Case.SHORT_PAGE);
    }

    /** The page must end just before this row. */
    void backwardFrom(int end) {
        int start = end - reply.items().size();
        rows(start, end, end);
        boolean ended = reply.cursor("prevCursor") == null;
        if (ended || !reply.mayStopShort()) {
            assertThat(ended).as("the way back ends, at row %d", start).isEqualTo(start == 0);
        }
    }

    private void rows(int start, int end, int available) {
        int full = Math.min(reply.limit(), available);
        assertThat(end - start).as("rows on the page").isBetween(reply.mayStopShort() ? 0 : full, full);
        assertThat(reply.items()).as("rows from %d", start).isEqualTo(Row.items(list.subList(start, end)));
        count();
    }

    private void count() {
        assertThat(reply.body().has("count")).as("has a count").isEqualTo(reply.counted());
        if (reply.counted()) {
            boolean exact = reply.body().at("/count/exact").asBoolean();
            if (exact || !reply.mayStopShort()) {
                assertThat(exact)
                        .as("the count is exact, unless the budget ran out")
                        .isEqualTo(list.size() <= HIGHEST_COUNT);
            }
            int whole = Math.min(list.size(), HIGHEST_COUNT);
            assertThat(reply.body().at("/count/atLeast").asInt())
                    .as("count")
                    .isBetween((exact || !reply.mayStopShort()) ? whole : 0, whole);
            coverage.reachedIf(!exact, Case.INEXACT_COUNT);
        }
    }

    /** It lies between the last row given and the first one not yet given. */
    private void searchedUntil(int end, ModelBlock until) {
        JsonNode searched = reply.body().get("searchedUntil");
        assertThat(searched.isNull())
                .as("searchedUntil is null")
                .isEqualTo(question.course() == Question.Course.SORTED);
        if (searched.isNull()) {
            return;
        }
        boolean rising = question.course() == Question.Course.OLDEST_FIRST;
        long slot = searched.get("slot").asLong();
        assertThat(slot)
                .as("searchedUntil")
                .isBetween(slotOf(rising ? end - 1 : end, -1), slotOf(rising ? end : end - 1, until.slot));
        assertThat(searched.get("time").asText()).isEqualTo(until.timeOf(slot).toString());
        Bounds bounds = question.bounds();
        boolean openEnded = rising
                ? bounds.toSlot() == null && bounds.toTime() == null
                : bounds.fromSlot() == null && bounds.fromTime() == null && bounds.after() == null;
        if (openEnded && reply.cursor("nextCursor") == null) {
            assertThat(slot).as("searchedUntil at the end").isEqualTo(rising ? until.slot : -1);
        }
    }

    private long slotOf(int row, long otherwise) {
        return row >= 0 && row < list.size() ? list.get(row).block().slot : otherwise;
    }
}
