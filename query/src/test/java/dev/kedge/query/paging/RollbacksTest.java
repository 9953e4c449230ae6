package dev.kedge.query.paging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import dev.kedge.query.cursor.Lineage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a fork, a lagging instance or another chain means for a walk. */
class RollbacksTest extends OnAMemoryIndex {
    private final Link first = Link.GENESIS.thenEmpty(Link.K).then("a:2", "b:4");
    private final Link second = first.then("c:1");
    private final Link third = second.then("d:3", "e:5");

    RollbacksTest() {
        index.moveTo(third);
    }

    @Test
    void aForkAboveTheDeliveredRowsGoesUnnoticed() {
        String cursor = page("limit=2").nextCursor();
        index.moveTo(second.then("f").then("g"));
        ResultPage<Item> page = page("cursor=" + cursor);
        assertThat(names(page)).isEqualTo("c");
        assertThat(page.until()).isEqualTo(second.ref());
        assertThat(names(page("cursor=" + page.followCursor()))).isEqualTo("f g");
    }

    @Test
    void aForkBelowThemNamesWhatToDropAndWhereToGoOn() {
        String cursor = page("limit=4").nextCursor();
        index.moveTo(first.then("f").then("g").then());
        RolledBackException news = rollback(index, "cursor=" + cursor);
        assertThat(news.fork()).isEqualTo(first.ref());
        ResultPage<Item> page = page("cursor=" + news.resumeCursor());
        assertThat(page.items()).isEmpty();
        assertThat(names(page("cursor=" + page.followCursor()))).isEqualTo("f g");
    }

    @Test
    void aFollowerOfAnEmptyBlockThatDiesStillGetsTheRowsOfItsRival() {
        index.moveTo(third.then());
        String cursor = page("").followCursor();
        index.moveTo(third.then("f"));
        assertThat(names(page("cursor=" + cursor))).isEqualTo("f");
    }

    @ParameterizedTest
    @CsvSource({"-chain, b a", "weight, b"})
    void inOtherOrdersTheWalkGoesOnAsOfTheFork(String sort, String left) {
        String request = "limit=3&sort=" + sort;
        String cursor = page(request).nextCursor();
        index.moveTo(second.then("f").then());
        RolledBackException news = rollback(index, request + "&cursor=" + cursor);
        assertThat(news.fork()).isEqualTo(second.ref());
        assertThat(rest(index, request, news.resumeCursor())).isEqualTo(left);
    }

    @Test
    void aResumedWalkOutlastsADeeperForkThatTakesNoneOfItsRows() {
        Link gap = first.then();
        index.moveTo(gap.then("c"));
        String cursor = page("").followCursor();
        index.moveTo(gap.then().then());
        String resumed = rollback(index, "cursor=" + cursor).resumeCursor();
        index.moveTo(first.then("f").thenEmpty(3));
        assertThat(rest(index, "", resumed)).isEqualTo("f");
    }

    @Test
    void aStateListOutlastsAForkThatDidNotChangeIt() {
        index.moveTo(third.then());
        String cursor = page("state=true&limit=2").nextCursor();
        index.moveTo(third.then("-c", "f").then());
        assertThat(rest(index, "state=true", cursor)).isEqualTo("c d e");
    }

    @Test
    void aStateListStartsAgainIfADeadBlockChangedItEvenAboveTheDeliveredRows() {
        index.moveTo(third.then("-a"));
        String cursor = page("state=true&limit=1").nextCursor();
        index.moveTo(third.then().then());
        RolledBackException news = rollback(index, "state=true&cursor=" + cursor);
        assertThat(news.fork()).isNull();
        assertThat(rest(index, "state=true", news.resumeCursor())).isEqualTo("a b c d e");
    }

    @Test
    void aCallersOwnBlockIsNeverReplaced() {
        String cursor = page("limit=1&until=" + third.hash()).nextCursor();
        index.moveTo(second.then("f").then());
        for (String request : List.of("cursor=" + cursor, "until=" + third.hash(), "after=" + third.hash())) {
            RolledBackException news = rollback(index, request);
            assertThat(news.fork()).isEqualTo(second.ref());
            assertThat(news.resumeCursor()).isNull();
        }
        assertThat(refusal(index, "until=" + third.then().hash()).code()).isEqualTo(Problem.Code.UNKNOWN_ANCHOR);
    }

    @Test
    void anInstanceThatLagsOrIsLevelOnARivalAsksTheCallerToWait() {
        String request = "cursor=" + page("limit=4").nextCursor();
        MemoryIndex other = new MemoryIndex(first);
        assertThat(refusal(other, request).code()).isEqualTo(Problem.Code.BEHIND);
        other.moveTo(second.then("f"));
        assertThat(refusal(other, request).code()).isEqualTo(Problem.Code.BEHIND);
        other.moveTo(third);
        assertThat(names(list.page(other, request))).isEqualTo("e");
    }

    @Test
    void anInstanceThatNeverSawTheDeadBlockNamesOneThatBothChainsHave() {
        String request = "cursor=" + page("").followCursor();
        MemoryIndex shallow = new MemoryIndex(second.then("f").then());
        RolledBackException news = rollback(shallow, request);
        assertThat(news.fork()).isEqualTo(third.down(Lineage.NEAR_DEPTH).ref());
        assertThat(rest(shallow, "", news.resumeCursor())).isEqualTo("a b c f");

        MemoryIndex deep = new MemoryIndex(third.down(Link.K).then("f").thenEmpty(Link.K));
        assertThat(rollback(deep, request).fork()).isEqualTo(third.down(Link.K).ref());
    }

    @Test
    void aChainThatPartsMoreThanKBlocksDownIsAnotherChain() {
        MemoryIndex other = new MemoryIndex(third.down(Link.K + 1).then("f").thenEmpty(Link.K + 1));
        assertThat(refusal(other, "cursor=" + page("limit=1").nextCursor()).code())
                .isEqualTo(Problem.Code.OTHER_CHAIN);
    }

    @Test
    void aForkThatTakesAllOfAPartialIndexStartsTheWalkAgain() {
        MemoryIndex partial = new MemoryIndex(first, third);
        String cursor = list.page(partial, "limit=1").nextCursor();
        partial.moveTo(first.then("f").thenEmpty(2));
        RolledBackException news = rollback(partial, "cursor=" + cursor);
        assertThat(news.fork()).isNull();
        assertThat(rest(partial, "", news.resumeCursor())).isEqualTo("f");
    }
}
