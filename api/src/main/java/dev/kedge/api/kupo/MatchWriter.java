package dev.kedge.api.kupo;

import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.items.Json;
import dev.kedge.query.paging.PinnedScan;
import dev.kedge.store.outputs.OutputLife;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.List;

/** Writes one part of the array of matches. */
final class MatchWriter implements PinnedScan.Sink<OutputLife> {
    /** Each can bring a redeemer and a script of many kilobytes. */
    private static final int ROWS_AT_ONCE = 250;

    /** What the parts before have written. */
    record Progress(boolean opened, boolean hasRows) {}

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final MatchViews views;
    private boolean hasRows;

    MatchWriter(MatchViews views, Progress before) {
        this.views = views;
        hasRows = before.hasRows();
        if (!before.opened()) {
            out.write('[');
        }
    }

    @Override
    public int take(List<OutputLife> rows) {
        int taken = 0;
        do {
            Iterator<MatchViews.Match> matches =
                    views.of(rows.subList(taken, Math.min(rows.size(), taken + ROWS_AT_ONCE)));
            do {
                write(matches.next());
                taken++;
            } while (matches.hasNext() && hasRoom());
        } while (taken < rows.size() && hasRoom());
        return taken;
    }

    @Override
    public boolean isFull() {
        return out.size() >= AnswerStreams.PART_BYTES;
    }

    Progress progress() {
        return new Progress(true, hasRows);
    }

    /** A part with no row is a space, so that a client that has left is noticed. */
    byte[] finish(boolean isLast) {
        if (isLast || out.size() == 0) {
            out.write(isLast ? ']' : ' ');
        }
        return out.toByteArray();
    }

    private boolean hasRoom() {
        return out.size() < AnswerStreams.LARGEST_PART_BYTES;
    }

    private void write(MatchViews.Match match) {
        if (hasRows) {
            out.write(',');
        }
        out.writeBytes(Json.inSnakeCase(match));
        hasRows = true;
    }
}
