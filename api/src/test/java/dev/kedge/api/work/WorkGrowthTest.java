package dev.kedge.api.work;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The rule by which {@link WorkTest} tells growth from a slow machine. */
class WorkGrowthTest {
    private static final Work SMALL = new Work(18, 77, 37, 20, 1);

    @Test
    void tenTimesTheWorkHasGrownInHoweverManySnapshots() {
        for (long snapshots : new long[] {1, 2, 10, 100}) {
            assertThat(grew(new Work(180, 770, 370, 200, snapshots)))
                    .as("in %d", snapshots)
                    .isTrue();
        }
    }

    @Test
    void soHaveTenTimesTheEntriesFromAsManyRows() {
        assertThat(grew(new Work(18, 77, 37, 200, 1))).isTrue();
    }

    /** The rows, buffers and scans were measured on Kupo's matches of one address, with every read in a snapshot of its own. */
    @Test
    void lookUpsThatASlowMachineRepeatsAreNoGrowth() {
        assertThat(grew(new Work(71, 117, 57, 20, 3))).isFalse();
    }

    private static boolean grew(Work large) {
        return large.withoutRepeatsBeyond(SMALL).grewFrom(SMALL);
    }
}
