package dev.kedge.api.work;

import dev.kedge.api.http.Route;
import dev.kedge.store.TestDatabase;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Every route answers the same requests on a {@link BusyChain} and on one that is ten times as busy, and PostgreSQL must count about
 * the same {@link Work} on both. The same holds for the routes that need a ledger, on a {@link BusyLedger}. A new route fails here until
 * one of the lists of cases has a request for it.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ResourceLock(TestDatabase.QUIET_SERVER)
class WorkTest {
    /** Static files, and the checks of health, which read what /v1/tip does. */
    private static final String OUTSIDE_THE_APIS =
            "/|/docs(/.*)?|/explorer/.*|/openapi.json|/health/.*|/api/v0(/health(/clock)?)?";

    private final BusyChain smallChain = new BusyChain(1);
    private final BusyChain largeChain = new BusyChain(10);
    private final MeteredIndex small = new MeteredIndex(smallChain);
    private final MeteredIndex large = new MeteredIndex(largeChain);
    private final BusyLedger smallLedger = new BusyLedger(1);
    private final BusyLedger largeLedger = new BusyLedger(10);
    private final MeteredIndex smallWithLedger = new MeteredIndex(smallLedger);
    private final MeteredIndex largeWithLedger = new MeteredIndex(largeLedger);

    @AfterAll
    void close() throws Exception {
        try (small;
                smallWithLedger;
                largeWithLedger) {
            large.close();
        }
    }

    @Test
    void noRoutesWorkGrowsWithItsSubjectWithOrWithoutStatistics() {
        SoftAssertions softly = new SoftAssertions();
        compare(softly, "");
        Stream.of(small, large, smallWithLedger, largeWithLedger).forEach(MeteredIndex::gatherStatistics);
        compare(softly, "after ANALYZE, ");
        softly.assertThat(routesWithoutARequest()).as("routes without a case").isEmpty();
        softly.assertAll();
    }

    private void compare(SoftAssertions softly, String when) {
        compare(softly, when, small, cases(smallChain), large, cases(largeChain));
        compare(softly, when, smallWithLedger, cases(smallLedger), largeWithLedger, cases(largeLedger));
    }

    private static void compare(
            SoftAssertions softly,
            String when,
            MeteredIndex small,
            List<Case> onSmall,
            MeteredIndex large,
            List<Case> onLarge) {
        for (int i = 0; i < onSmall.size(); i++) {
            Case request = onLarge.get(i);
            MeteredIndex.Measured before = small.measure(onSmall.get(i));
            MeteredIndex.Measured after = large.measure(request);
            String what = when + request.name() + ": " + before + " and then " + after;
            softly.assertThat(List.of(before.status(), after.status())).as(what).containsOnly(request.status());
            softly.assertThat(after.items())
                    .as(what)
                    .isEqualTo(before.items())
                    .isGreaterThanOrEqualTo(request.mayBeEmpty() ? 0 : 1);
            if (request.growsUntil() == null) {
                softly.assertThat(
                                after.work().withoutRepeatsBeyond(before.work()).grewFrom(before.work()))
                        .as("whether the work grew, " + what)
                        .isFalse();
            } else {
                softly.assertThat(after.work().grewFrom(before.work()))
                        .as("whether it still waits until " + request.growsUntil() + ", " + what)
                        .isTrue();
            }
        }
    }

    /** The server's own meters tell which route answered each request. */
    private List<String> routesWithoutARequest() {
        Set<String> asked = Stream.of(large, largeWithLedger)
                .flatMap(index -> index.api().meters().find("kedge.requests").timers().stream())
                .map(timer -> timer.getId().getTag("route"))
                .collect(Collectors.toSet());
        return large.api().routes().stream()
                .filter(route -> !Set.of(HandlerType.PUT, HandlerType.DELETE).contains(route.method()))
                .map(Route::label)
                .filter(path -> !path.matches(OUTSIDE_THE_APIS + "|/api/v0/\\*"))
                .filter(path -> !asked.contains(path))
                .toList();
    }

    private static List<Case> cases(BusyLedger ledger) {
        return Stream.of(V1LedgerCases.on(ledger), BlockfrostLedgerCases.on(ledger))
                .flatMap(cases -> cases)
                .toList();
    }

    static List<Case> cases(BusyChain chain) {
        return Stream.of(
                        V1Cases.on(chain),
                        SortCases.on(chain),
                        BlockfrostCases.on(chain),
                        KupoCases.on(chain),
                        PendingCases.on(),
                        WatchlistCases.on(),
                        CarpCases.on(chain))
                .flatMap(cases -> cases)
                .toList();
    }
}
