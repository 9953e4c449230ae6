package dev.kedge.api.push;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.items.BlockReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What keeps a copy of a list in step. The position is where the list goes on after it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Update(
        String type,
        String position,
        @Nullable List<?> rows,
        @Nullable Long slot,
        @Nullable BlockReference until) {
    static Update add(List<?> rows, String position) {
        return new Update("add", position, rows, null, null);
    }

    static Update dropAbove(long slot, String position) {
        return new Update("dropAbove", position, null, slot, null);
    }

    static Update caughtUp(BlockReference until, String position) {
        return new Update("caughtUp", position, null, null, until);
    }
}
