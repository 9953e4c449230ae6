package dev.kedge.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.client.Block;
import dev.kedge.client.KedgeApiException;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Listener;
import dev.kedge.client.Outage;
import dev.kedge.indexer.support.TestWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two demos have the same seed, magic and slots, and are still two chains. */
class EarlierDemoTest {
    @Test
    void aPositionOfAnEarlierDemoEndsAFollowerAtOnce() {
        String position;
        try (TestWriter database = new TestWriter();
                KedgeProcess earlier = demoIn(database)) {
            position = KedgeClient.at(earlier.http().base())
                    .blocks()
                    .pageSize(1_000)
                    .page()
                    .followCursor();
        }
        try (TestWriter database = new TestWriter();
                KedgeProcess later = demoIn(database)) {
            KedgeClient kedge = KedgeClient.at(later.http().base()).withRetries(0);
            assertThatThrownBy(() -> kedge.blocks().page(position))
                    .isInstanceOfSatisfying(
                            KedgeApiException.class,
                            refusal -> assertThat(refusal.code()).isEqualTo("other_chain"));
            assertThatThrownBy(() -> kedge.blocks().follow(position, new HearsNothing()))
                    .isInstanceOf(KedgeApiException.class)
                    .hasMessageContainingAll("is from another chain, such as an earlier demo", "start again");
        }
    }

    private static KedgeProcess demoIn(TestWriter database) {
        return new KedgeProcess("demo", "--port", 0, "--db-url", database.url.withPassword());
    }

    private static final class HearsNothing implements Listener<Block> {
        @Override
        public void add(List<Block> rows, String position) {
            throw new AssertionError("rows of another chain");
        }

        @Override
        public void dropAbove(long slot, String position) {
            throw new AssertionError("a rollback");
        }

        @Override
        public void onOutage(Outage outage) {
            throw new AssertionError("a retry", outage.error());
        }
    }
}
