package dev.kedge.api.blockfrost;

import static dev.kedge.query.fairness.Caller.OPERATOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.fairness.Caller;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which walk a page is given to, with the order of arrival and the clock in the test's hands. */
class PageRequestsTest {
    private static final Hash LIST = Hash.of(new byte[0]);
    private static final long BETWEEN_PAGES = Walks.BETWEEN_PAGES.toNanos();

    private final AtomicLong now = new AtomicLong();
    private final AtomicLong tip = new AtomicLong(1);
    private final Walks walks = new Walks(now::get, 4);

    @Test
    void aWalkIsForgottenAFewSecondsAfterItsLastPage() {
        assertThat(heightOf(1)).isOne();
        for (int page = 2; page < 5; page++) {
            tip.set(page);
            now.addAndGet(BETWEEN_PAGES - 1);
            assertThat(heightOf(page)).isOne();
        }
        now.addAndGet(BETWEEN_PAGES + 1);
        assertThat(heightOf(5)).isEqualTo(4);
    }

    @Test
    void aPageThatWaitsInKedgeKeepsItsWalk() {
        heightOf(1);
        tip.set(2);
        long second = walks.during(OPERATOR, LIST, requests -> {
            now.addAndGet(2 * BETWEEN_PAGES);
            return finish(requests.arrive(2), true);
        });
        assertThat(List.of(second, heightOf(3))).containsOnly(1L);
    }

    @Test
    void laterPagesThatArriveFirstJoinTheirOwnFirstPageThoughABlockComesBetween() {
        IntStream.rangeClosed(1, 10).forEach(this::heightOf);
        List<Long> heights = walks.during(OPERATOR, LIST, requests -> {
            List<PageRequests.Request> early =
                    IntStream.rangeClosed(2, 10).mapToObj(requests::arrive).toList();
            assertThat(early).allMatch(request -> request.seat(block(1)).isEmpty());
            PageRequests.Request first = requests.arrive(1);
            List<CompletableFuture<Long>> later = early.stream()
                    .map(request -> CompletableFuture.supplyAsync(
                            () -> finish(request, true), task -> new Thread(task).start()))
                    .toList();
            tip.set(2);
            finish(first, true);
            tip.set(3);
            return later.stream().map(CompletableFuture::join).toList();
        });
        assertThat(heights).containsOnly(2L);
    }

    @Test
    void aPageThatOvertakesItsFirstDoesNotJoinAWalkThatWasGivenUp() {
        heightOf(1);
        tip.set(2);
        long second = walks.during(OPERATOR, LIST, requests -> {
            PageRequests.Request early = requests.arrive(2);
            early.awaitFirstPage(OPERATOR);
            assertThat(early.seat(block(2))).isEmpty();
            finish(requests.arrive(1), true);
            return finish(early, true);
        });
        assertThat(second).isEqualTo(2);
    }

    @Test
    void aPageThatFailedIsRepeatedWithinItsWalk() {
        for (int failing = 1; failing <= 2; failing++) {
            long began = tip.incrementAndGet();
            for (int page = 1; page <= 3; page++) {
                heightOf(page, page != failing);
            }
            tip.incrementAndGet();
            assertThat(heightOf(failing)).isEqualTo(began);
        }
    }

    @Test
    void aCallThatIsRepeatedAfterItsFirstPageFailedIsOfOneBlock() {
        IntStream.rangeClosed(1, 3).forEach(page -> heightOf(page, page != 1));
        tip.set(2);
        assertThat(IntStream.rangeClosed(1, 3).mapToObj(this::heightOf).distinct())
                .hasSize(1);
    }

    @Test
    void aSecondLongWalkFromTheSameBlockKeepsThatBlock() {
        IntStream.rangeClosed(1, 30).forEach(this::heightOf);
        IntStream.rangeClosed(1, 10).forEach(this::heightOf);
        tip.set(2);
        assertThat(IntStream.range(0, 20).mapToObj(i -> heightOf(i < 10 ? 20 - i : 40 - i)))
                .containsOnly(1L);
    }

    @Test
    void aCallerWhoPollsALaterPageGetsThePresentSoonAfterTheLastFirstPage() {
        IntStream.range(0, 5).forEach(poll -> heightOf(1));
        tip.set(2);
        now.addAndGet(BETWEEN_PAGES - 1);
        assertThat(heightOf(2)).isOne();
        now.addAndGet(2);
        assertThat(heightOf(2)).isEqualTo(2);
    }

    @Test
    void oneCallersWalksLeaveRoomForAnothers() {
        for (byte list = 0; list < 3; list++) {
            walks.during(OPERATOR, Hash.of(new byte[] {list}), requests -> true);
        }
        assertThatThrownBy(() -> walks.during(impatient(OPERATOR.name()), LIST, requests -> true))
                .isInstanceOf(Caller.HungUp.class);
        walks.during(impatient("another"), LIST, requests -> true);
        now.addAndGet(2 * BETWEEN_PAGES);
        walks.during(OPERATOR, Hash.of(new byte[] {9}), requests -> true);
    }

    /** Hangs up as soon as it is made to wait. */
    private static Caller impatient(String name) {
        return new Caller() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Watch onHangUp(Runnable action) {
                action.run();
                return () -> {};
            }
        };
    }

    private long heightOf(int page) {
        return heightOf(page, true);
    }

    private long heightOf(int page, boolean answered) {
        return walks.during(OPERATOR, LIST, requests -> finish(requests.arrive(page), answered));
    }

    private long finish(PageRequests.Request request, boolean answered) {
        Optional<NumberedWalk> walk = Optional.empty();
        while (walk.isEmpty()) {
            request.awaitFirstPage(OPERATOR);
            walk = request.seat(block(tip.get()));
        }
        request.leave(answered);
        return walk.get().progress().until().height();
    }

    private static BlockRef block(long height) {
        return new BlockRef(LIST, height, height);
    }
}
