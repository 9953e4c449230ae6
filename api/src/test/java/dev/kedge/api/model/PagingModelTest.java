package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Holds paging over HTTP to a model, while the chain grows and forks. {@code -Dkedge.model.seeds=N} runs more seeds,
 * and {@code -Dkedge.model.seed=N} repeats one. Of every five seeds, the last two run under access rules. One more runs on a
 * matched index, and one on a pruned one.
 */
class PagingModelTest {
    private static final int SEEDS = 5;

    @Test
    void everyWalkEqualsTheListAsOfItsLastUntil() {
        Long only = Long.getLong("kedge.model.seed");
        int seeds = Math.max(SEEDS, Integer.getInteger("kedge.model.seeds", SEEDS));

        Coverage coverage = new Coverage();

        // A few cases are so rare that a change of the simulator's chains can move them to a later seed.
        LongStream untilAllAreReached = LongStream.iterate(
                1,
                seed -> seed <= seeds
                        || (seed <= 2 * SEEDS && !coverage.missed().isEmpty()),
                seed -> seed + 1);
        (only == null ? untilAllAreReached : LongStream.of(only)).forEach(seed -> {
            try (Scenario scenario = new Scenario(
                    seed, (seed - 1) % SEEDS >= 3 ? Scenario.Setting.WITH_RULES : Scenario.Setting.OPEN, coverage)) {
                scenario.run();
            }
        });

        System.out.println("Reached: " + coverage);
        // One seed alone need not reach everything.
        if (only == null) {
            assertThat(coverage.missed()).as("never reached").isEmpty();
        }
    }

    @Test
    void soDoesEveryWalkOfAMatchedIndexWhichRefusesTheRest() {
        Long only = Long.getLong("kedge.model.seed");
        int seeds = Math.max(1, Integer.getInteger("kedge.model.seeds", SEEDS) / SEEDS);
        List<String> needed = List.of(
                "FINISHED_AFTER_RECOVERY",
                "CHANGES_ADD_UP",
                "MOVEMENTS_LEAD_TO_UTXOS",
                "/v1/holdings?address",
                "/v1/utxos?policy",
                "/v1/transactions?include=inputs");
        Coverage coverage = new Coverage();
        // The dice follow the lengths of the server's pages, so which seed reaches a case changes with the queries.
        LongStream untilAllAreReached = LongStream.iterate(
                1,
                seed -> seed <= seeds || (seed <= SEEDS && !Collections.disjoint(coverage.missed(), needed)),
                seed -> seed + 1);
        (only == null ? untilAllAreReached : LongStream.of(only)).forEach(seed -> {
            try (Scenario scenario = new Scenario(seed, Scenario.Setting.MATCHED, coverage)) {
                scenario.run();
            }
        });
        if (only == null) {
            assertThat(coverage.missed()).as("never reached").doesNotContainAnyElementsOf(needed);
        }
    }

    @Test
    void soDoesEveryWalkThatNeedsNoPrunedHistoryWhileTheIndexIsBeingPruned() {
        Long only = Long.getLong("kedge.model.seed");
        int seeds = Math.max(1, Integer.getInteger("kedge.model.seeds", SEEDS) / SEEDS);
        Coverage coverage = new Coverage();
        (only == null ? LongStream.rangeClosed(1, seeds) : LongStream.of(only)).forEach(seed -> {
            try (Scenario scenario = new Scenario(seed, Scenario.Setting.PRUNED, coverage)) {
                scenario.run();
            }
        });
        assertThat(coverage.missed()).as("never reached").doesNotContain("FINISHED", "BALANCE_BELOW_K");
    }
}
