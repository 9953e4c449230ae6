package dev.kedge.query.fairness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void aLateCallerDoesNotWaitBehindAllOfAnEarlyOnesTasks() {
        Semaphore gate = new Semaphore(0);
        List<String> ran = new CopyOnWriteArrayList<>();
        try (Workers workers = new Workers(1)) {
            workers.of(Caller.OPERATOR).execute(gate::acquireUninterruptibly);
            List<CompletableFuture<Void>> tasks = Stream.of("early", "early", "early", "late")
                    .map(name -> CompletableFuture.runAsync(() -> ran.add(name), workers.of(new NamedCaller(name))))
                    .toList();
            gate.release();
            tasks.forEach(CompletableFuture::join);
        }
        assertThat(ran).containsExactly("early", "late", "early", "early");
    }
}
