package dev.kedge.query.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The guarantee of paging, on random forks and two instances that lag by turns: a caller who does as it is told always holds the
 * start of the list as of its last page's block, and at the end all of it.
 */
class RandomWalksTest {
    private static final int SEEDS = Integer.getInteger("kedge.model.seeds", 150);
    private static final int STEPS = 40;
    private static final int DEEPEST_FORK = 4;
    private static final Comparator<Item> BY_KEY = Comparator.comparing(Item::key);
    private static final Comparator<Item> BY_WEIGHT = Comparator.comparingInt(Item::weight);
    private static final Map<String, Comparator<Item>> ORDERS = Map.of(
            "chain",
            BY_KEY,
            "-chain",
            BY_KEY.reversed(),
            "weight",
            BY_WEIGHT.thenComparing(BY_KEY),
            "-weight,-chain",
            BY_WEIGHT.thenComparing(BY_KEY).reversed());

    private final Set<String> outcomes = new HashSet<>();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"chain|false", "-chain|false", "weight|false", "-weight,-chain|false", "chain|true", "weight|true"
            })
    void aCallerHoldsTheListAsOfItsLastPage(String sort, boolean state) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Run run = new Run(new Random(seed), sort, state);
            assertThatCode(run::play).as("seed %d", seed).doesNotThrowAnyException();
        }
        assertThat(outcomes)
                .as("what the runs met")
                .contains("behind", state ? "restart" : "resume", "moved past a fork", "ended", "SIZE");
    }

    private final class Run {
        private final Random random;
        private final Comparator<Item> order;
        private final boolean state;
        private final boolean filter;
        private final String request;
        private final MemoryList list;
        private final Map<Hash, Link> blocks =
                new HashMap<>(Map.of(Link.GENESIS.ref().hash(), Link.GENESIS));
        private final List<MemoryIndex> instances;
        private final List<Item> held = new ArrayList<>();
        private Link tip = Link.GENESIS;
        private int names;
        private String cursor = "";
        private @Nullable BlockRef until;

        Run(Random random, String sort, boolean state) {
            this.random = random;
            this.state = state;
            order = ORDERS.get(sort);
            filter = random.nextBoolean();
            request = "sort=" + sort + (state ? "&state=true" : "") + (filter ? "&filter=true" : "");
            list = new MemoryList(1 + random.nextInt(6));
            grow(1 + random.nextInt(2 * Link.K));
            instances = List.of(new MemoryIndex(tip), new MemoryIndex(tip));
        }

        void play() {
            for (int step = 0; step < STEPS; step++) {
                if (random.nextInt(3) == 0) {
                    int depth = random.nextBoolean() ? 0 : 1 + random.nextInt(DEEPEST_FORK);
                    tip = tip.down(depth);
                    grow(depth + 1);
                }
                instances.stream().filter(instance -> random.nextInt(3) == 0).forEach(instance -> instance.moveTo(tip));
                ask(instances.get(random.nextInt(2)));
            }
            // No dead branch reaches the slots of these blocks.
            grow(3 * DEEPEST_FORK);
            MemoryIndex current = instances.get(0);
            current.moveTo(tip);
            for (int pages = 0; !ask(current) || !tip.ref().equals(until); pages++) {
                assertThat(pages)
                        .as("pages until a walk has reached a tip that stands still")
                        .isLessThan(1_000);
            }
        }

        /** Returns whether the walk has ended. One that cannot be followed then starts again. */
        private boolean ask(MemoryIndex instance) {
            ResultPage<Item> page;
            try {
                page = list.page(instance, request + cursor + "&limit=" + (1 + random.nextInt(5)));
            } catch (RolledBackException news) {
                BlockRef fork = news.fork();
                assertThat(held)
                        .as("a caller without rows has nothing to hear of")
                        .isNotEmpty();
                held.removeIf(item -> fork == null || item.key().slot() > fork.slot());
                cursor = "&cursor=" + news.resumeCursor();
                until = fork;
                outcomes.add(fork == null ? "restart" : "resume");
                return false;
            } catch (Problem refusal) {
                assertThat(refusal.code()).isEqualTo(Problem.Code.BEHIND);
                assertThat(instance.tip())
                        .as("an instance that is past the cursor's block must answer")
                        .matches(own -> own.height() <= until.height() || own.slot() < until.slot());
                outcomes.add("behind");
                return false;
            }
            if (until != null
                    && !cursor.isEmpty()
                    && !instance.blockAt(until.slot()).equals(Optional.of(until))) {
                outcomes.add("moved past a fork");
            }
            outcomes.add(String.valueOf(page.cutShort()));
            until = page.until();
            if (random.nextInt(8) == 0) {
                assertThat(before(instance, page)).isEqualTo(held);
            }
            held.addAll(page.items());
            List<Item> expected = expected(blocks.get(until.hash()));
            assertThat(held)
                    .isEqualTo(
                            page.nextCursor() == null
                                    ? expected
                                    : expected.stream().limit(held.size()).toList());
            String next = page.nextCursor() == null ? page.followCursor() : page.nextCursor();
            cursor = next == null ? "" : "&cursor=" + next;
            if (next == null) {
                held.clear();
            }
            outcomes.add(page.nextCursor() == null ? "ended" : "went on");
            return page.nextCursor() == null;
        }

        private List<Item> before(MemoryIndex instance, ResultPage<Item> page) {
            List<Item> rows = new ArrayList<>();
            for (String previous = page.prevCursor(); previous != null; ) {
                ResultPage<Item> earlier = list.page(instance, request + "&limit=7&cursor=" + previous);
                rows.addAll(0, earlier.items());
                previous = earlier.prevCursor();
            }
            return rows;
        }

        private List<Item> expected(Link block) {
            List<Item> rows = new ArrayList<>();
            for (Link link : block.chain()) {
                rows.addAll(link.items());
                rows.removeIf(item -> state && link.spent().contains(item.name()));
            }
            rows.removeIf(item -> item.is('h') || (filter && item.is('x')));
            rows.sort(order);
            return rows;
        }

        private void grow(int count) {
            for (int i = 0; i < count; i++) {
                List<String> words = new ArrayList<>();
                for (int left = random.nextBoolean() ? 0 : random.nextInt(5); left > 0; left--) {
                    words.add("" + "rrrrxxhL".charAt(random.nextInt(8)) + names++ + ":" + 100 * random.nextInt(4));
                }
                if (names > 0 && random.nextInt(5) == 0) {
                    words.add("-r" + random.nextInt(names));
                }
                tip = tip.after(1 + random.nextInt(3), words);
                blocks.put(tip.ref().hash(), tip);
            }
        }
    }
}
