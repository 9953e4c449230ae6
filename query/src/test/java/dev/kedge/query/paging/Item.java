package dev.kedge.query.paging;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;

/**
 * A row of a {@link MemoryList}. The letters of its name say how the list treats it: an h hides it from the caller, an x fails the
 * filter, and an L is so large that it ends its page.
 */
record Item(RowKey key, String name, int weight) implements Row {
    boolean is(char letter) {
        return name.indexOf(letter) >= 0;
    }
}
