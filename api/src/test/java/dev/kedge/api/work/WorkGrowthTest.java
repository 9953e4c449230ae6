package dev.kedge.api.work;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The rule by which {@link WorkTest} tells growth from a slow machine. */
class WorkGrowthTest {
    private static final Work SMALL = new Work(18, 77, 37, 1);

    @Test
    void tenTimesTheWorkHasGrownInHoweverManySnapshots() {
        for (long snapshots : new long[] {1, 2, 10, 100}) {
            assertThat(grew(new Work(180, 770, 370, snapshots)))
                    .as("in %d", snapshots)
                    .isTrue();
        }
    }

    /** These were measured on Kupo's matches of one address, with every read in a snapshot of its own. */
    @Test
    void lookUpsThatASlowMachineRepeatsAreNoGrowth() {
        assertThat(grew(new Work(71, 117, 57, 3))).isFalse();
    }

    private static boolean grew(Work large) {
        return large.withoutRepeatsBeyond(SMALL).grewFrom(SMALL);
    }
}
