package dev.kedge.indexer.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ParallelDecoderTest {
    private final List<Integer> passedOn = new ArrayList<>();

    @Test
    void keepsTheOrderAndStopsAtTheFirstFailureEvenIfTheFeederFailsLater() {
        try (ParallelDecoder<Integer> decoder = new ParallelDecoder<>(passedOn::add)) {
            CountDownLatch allSubmitted = new CountDownLatch(1);
            assertThatThrownBy(() -> decoder.feed(() -> {
                        decoder.submit(1, () -> {
                            allSubmitted.await();
                            return 0;
                        });
                        for (int block : List.of(1, 2, -1, 3)) {
                            decoder.submit(1, () -> Objects.checkIndex(block, 9));
                        }
                        allSubmitted.countDown();
                        throw new IllegalStateException("cut short");
                    }))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
        assertThat(passedOn).containsExactly(0, 1, 2);
    }

    @Test
    void passesOnWhatCameBeforeTheFeedersFailureHoweverLarge() {
        try (ParallelDecoder<Integer> decoder = new ParallelDecoder<>(passedOn::add)) {
            assertThatThrownBy(() -> decoder.feed(() -> {
                        decoder.submit(16 << 20, () -> 0);
                        decoder.submit(16 << 20, () -> 1);
                        throw new IllegalStateException("cut short");
                    }))
                    .hasMessage("cut short");
        }
        assertThat(passedOn).containsExactly(0, 1);
    }
}
