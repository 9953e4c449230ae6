package dev.kedge.query.paging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.query.Problem;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Paging on a chain that only grows. */
class PagesTest extends OnAMemoryIndex {
    private final Link first = Link.GENESIS.then("a:3", "b:1", "c:2");
    private final Link tip = first.then().then("d:1", "e:300");

    PagesTest() {
        index.moveTo(tip);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "chain|a b c d e",
                "-chain|e d c b a",
                "weight|b d c a e",
                "-weight|e a c b d",
                "weight,-chain|d b c a e"
            })
    void eachOrderGivesEveryRowOnceAtEveryLimit(String sort, String expected) {
        for (int limit = 1; limit <= 6; limit++) {
            assertThat(rest(index, "sort=" + sort + "&limit=" + limit, null)).isEqualTo(expected);
        }
    }

    @Test
    void aFullLastPageEndsTheWalk() {
        ResultPage<Item> page = page("limit=5");
        assertThat(page.nextCursor()).isNull();
        assertThat(page.prevCursor()).isNull();
        assertThat(page.complete()).isTrue();
    }

    @Test
    void aWalkStaysAtItsBlockAndItsFollowCursorGivesWhatCameSince() {
        String cursor = page("limit=3").nextCursor();
        index.moveTo(tip.then("f"));
        ResultPage<Item> last = page("cursor=" + cursor);
        assertThat(names(last)).isEqualTo("d e");
        assertThat(last.until()).isEqualTo(tip.ref());
        ResultPage<Item> news = page("cursor=" + last.followCursor());
        assertThat(names(news)).isEqualTo("f");
        assertThat(page("cursor=" + news.followCursor()).items()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sort=-chain", "sort=weight", "state=true"})
    void onlyAnEventListThatRunsOldestFirstCanBeFollowed(String request) {
        assertThat(page(request).followCursor()).isNull();
    }

    @Test
    void aPreviousPageIsInTheListsOrderAndLeadsOnAgain() {
        ResultPage<Item> last = page("cursor=" + page("limit=4").nextCursor());
        ResultPage<Item> before = page("limit=2&cursor=" + last.prevCursor());
        assertThat(names(before)).isEqualTo("c d");
        assertThat(names(page("cursor=" + before.nextCursor()))).isEqualTo("e");
        ResultPage<Item> start = page("limit=2&cursor=" + before.prevCursor());
        assertThat(names(start)).isEqualTo("a b");
        assertThat(start.prevCursor()).isNull();
    }

    @Test
    void aNumberedPageHasCursorsToBothSides() {
        ResultPage<Item> second = page("limit=2&page=2");
        assertThat(names(second)).isEqualTo("c d");
        assertThat(names(page("cursor=" + second.prevCursor()))).isEqualTo("a b");
        assertThat(names(page("cursor=" + second.nextCursor()))).isEqualTo("e");
    }

    @Test
    void confirmationsAreCarriedByTheCursor() {
        ResultPage<Item> settled = page("confirmations=1");
        assertThat(names(settled)).isEqualTo("a b c");
        index.moveTo(tip.then("f"));
        assertThat(names(page("cursor=" + settled.followCursor()))).isEqualTo("d e");
    }

    @Test
    void anchorsAndSlotsBoundTheList() {
        assertThat(names(page("until=" + first.hash()))).isEqualTo("a b c");
        assertThat(names(page("after=" + first.hash()))).isEqualTo("d e");
        assertThat(names(page("after=" + first.hash() + ":" + Hash.of("a".getBytes(UTF_8)))))
                .isEqualTo("c d e");
        assertThat(names(page("fromSlot=1&toSlot=2"))).isEqualTo("d e");
        assertThat(refusal(index, "after=" + tip.hash() + ":" + Hash.of("a".getBytes(UTF_8)))
                        .code())
                .isEqualTo(Problem.Code.UNKNOWN_ANCHOR);
    }

    @Test
    void aRangeThatEndsInTheFutureIsNotComplete() {
        assertThat(page("toSlot=2").complete()).isTrue();
        assertThat(page("toSlot=3").complete()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sort=-chain", "filter=true", "fromSlot=1", "state=true", "until=0"})
    void aCursorIsBoundToItsQuery(String other) {
        assertThat(refusal(index, other + "&cursor=" + page("limit=1").nextCursor())
                        .code())
                .isEqualTo(Problem.Code.INVALID_CURSOR);
    }

    @ParameterizedTest
    @CsvSource({"x, filter=true", "h, ''"})
    void rowsThatAreDroppedUseUpTheBudgetAndTheWalkGoesOn(String letter, String filter) {
        Link dull = tip.after(
                1, IntStream.range(0, 3 * BUDGET).mapToObj(i -> letter + i).toList());
        index.moveTo(dull.then("f"));
        String request = filter + "&limit=3&fromSlot=3";
        ResultPage<Item> page = page(request);
        assertThat(list.entriesRead).isEqualTo(BUDGET);
        assertThat(page.items()).isEmpty();
        assertThat(page.cutShort()).isEqualTo(ResultPage.CutShort.BUDGET);
        assertThat(page.searchedSlot()).isEqualTo(dull.ref().slot());
        assertThat(rest(index, request, page.nextCursor())).isEqualTo("f");
    }

    @Test
    void anOffsetThatOutlastsTheBudgetGoesOnInTheCursor() {
        index.moveTo(Link.GENESIS
                .then("a")
                .after(1, IntStream.range(0, 2 * BUDGET).mapToObj(i -> "x" + i).toList())
                .then("b", "c", "d"));
        ResultPage<Item> second = page("filter=true&limit=2&page=2");
        assertThat(second.items()).isEmpty();
        assertThat(rest(index, "filter=true&limit=2", second.nextCursor())).isEqualTo("c d");
    }

    @Test
    void rulesThatHideNothingOfAPageDoNotShortenIt() {
        index.moveTo(Link.GENESIS
                .after(1, IntStream.range(0, 3 * BUDGET).mapToObj(i -> "r" + i).toList())
                .then("h"));
        assertThat(page("limit=" + 2 * BUDGET).items()).hasSize(2 * BUDGET);
    }

    @Test
    void aCountLeavesHiddenRowsOutAndSaysWhenTheBudgetEndedIt() {
        index.moveTo(tip.then("h", "f"));
        assertThat(page("limit=1&count=true").count()).isEqualTo(new ResultPage.Count(6, true));
        index.moveTo(
                tip.after(1, IntStream.range(0, BUDGET).mapToObj(i -> "x" + i).toList())
                        .then("f"));
        assertThat(page("filter=true&count=true").count()).isEqualTo(new ResultPage.Count(5, false));
    }

    @Test
    void aLargeRowEndsItsPageAndLosesNoOther() {
        index.moveTo(first.then("L", "d"));
        ResultPage<Item> page = page("");
        assertThat(names(page)).isEqualTo("a b c L");
        assertThat(page.cutShort()).isEqualTo(ResultPage.CutShort.SIZE);
        assertThat(rest(index, "", page.nextCursor())).isEqualTo("d");
    }

    @Test
    void aPartialIndexIsCompleteOnlyForEventsSinceItsStart() {
        MemoryIndex partial = new MemoryIndex(first, tip);
        assertThat(rest(partial, "after=" + first.hash(), null)).isEqualTo("d e");
        assertThat(list.page(partial, "fromSlot=1").complete()).isTrue();
        assertThat(list.page(partial, "fromSlot=0").complete()).isFalse();
        assertThat(list.page(partial, "fromSlot=1&state=true").complete()).isFalse();
        assertThat(list.page(partial, "sort=-chain").searchedSlot()).isEqualTo(1);
        assertThat(refusal(partial, "confirmations=2").code()).isEqualTo(Problem.Code.NOT_READY);
        assertThat(refusal(partial, "cursor=" + page("limit=1").nextCursor()).code())
                .isEqualTo(Problem.Code.INVALID_CURSOR);
    }
}
