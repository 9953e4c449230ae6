package dev.kedge.query.fairness;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharesTest {
    private final NamedCaller greedy = new NamedCaller("greedy");
    private final NamedCaller other = new NamedCaller("other");

    @Test
    void eachCallerCanTakeThreeQuartersOfWhatIsLeft() {
        Shares places = new Shares(64);
        assertThat(Stream.of("a", "b", "c", "d", "e").map(name -> takeAll(places, new NamedCaller(name))))
                .containsExactly(48L, 12L, 3L, 1L, 0L);
    }

    @Test
    void anAmountIsGivenBackOnceAndOneAboveTheTotalTakesAll() {
        Shares bytes = new Shares(100);
        Shares.Place all = bytes.tryTake(greedy, 500).orElseThrow();
        assertThat(bytes.tryTake(other, 1)).isEmpty();
        all.close();
        all.close();
        assertThat(bytes.taken()).isZero();
        assertThat(bytes.tryTake(greedy, 70)).isPresent();
        assertThat(bytes.tryTake(greedy, 6)).isEmpty();
        assertThat(bytes.tryTake(other, 30)).isPresent();
    }

    @Test
    void callersInLineTakeTurns() {
        Shares one = new Shares(1);
        Deque<Shares.Place> held = new ArrayDeque<>(List.of(one.tryTake(greedy).orElseThrow()));
        List<String> served = new ArrayList<>();
        List<CompletableFuture<Void>> waits = Stream.of(greedy, greedy, greedy, other, other)
                .map(caller -> one.joinLine(caller).thenAccept(place -> {
                    served.add(caller.name());
                    held.add(place.orElseThrow());
                }))
                .toList();
        while (!held.isEmpty()) {
            held.remove().close();
        }
        assertThat(waits).allMatch(CompletableFuture::isDone);
        assertThat(served).containsExactly("greedy", "other", "greedy", "other", "greedy");
    }

    @Test
    void aWaiterWhoHangsUpOrRunsOutOfTimeLeavesTheLine() {
        Shares one = new Shares(1);
        Shares.Place held = one.tryTake(greedy).orElseThrow();
        CompletableFuture<Optional<Shares.Place>> wait = other.whilePresent(one.joinLine(other));
        assertThat(one.await(greedy, Duration.ofMillis(1))).isEmpty();
        other.hangUp();
        assertThat(wait).isCompletedExceptionally();
        held.close();
        assertThat(one.taken()).isZero();
        assertThat(one.waiting()).isZero();
    }

    private static long takeAll(Shares places, Caller caller) {
        return Stream.generate(() -> places.tryTake(caller))
                .takeWhile(Optional::isPresent)
                .count();
    }
}
