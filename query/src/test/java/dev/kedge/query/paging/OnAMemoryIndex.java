package dev.kedge.query.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks a {@link MemoryList} for pages, with a scan budget of ten entries. */
abstract class OnAMemoryIndex {
    static final int BUDGET = 10;

    final MemoryList list = new MemoryList(BUDGET);
    final MemoryIndex index = new MemoryIndex(Link.GENESIS);

    ResultPage<Item> page(String request) {
        return list.page(index, request);
    }

    /** The names on this page and on all later ones. */
    String rest(MemoryIndex instance, String request, @Nullable String cursor) {
        ResultPage<Item> page = list.page(instance, request + (cursor == null ? "" : "&cursor=" + cursor));
        return (names(page) + (page.nextCursor() == null ? "" : " " + rest(instance, request, page.nextCursor())))
                .strip();
    }

    Problem refusal(MemoryIndex instance, String request) {
        Throwable thrown = catchThrowable(() -> list.page(instance, request));
        assertThat(thrown).isInstanceOf(Problem.class);
        return (Problem) thrown;
    }

    RolledBackException rollback(MemoryIndex instance, String request) {
        Problem problem = refusal(instance, request);
        assertThat(problem.code()).isEqualTo(Problem.Code.ROLLED_BACK);
        return (RolledBackException) problem;
    }

    static String names(ResultPage<Item> page) {
        return page.items().stream().map(Item::name).collect(Collectors.joining(" "));
    }
}
