package dev.kedge.api.kupo;

import dev.kedge.api.http.AnswerPart;
import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.query.paging.PinnedScan;
import dev.kedge.store.read.Snapshot;

/** {@code /matches}: one JSON array of any length, as of one block, made a part at a time. */
record Matches(KupoCall call, MatchQuery query) {

    static Object answer(KupoCall call, AnswerStreams streams) {
        Matches matches = new Matches(call, MatchQuery.of(call));
        Object first = call.asOfTip((snapshot, tip) ->
                matches.part(snapshot, matches.query.start(snapshot, tip), new MatchWriter.Progress(false, false)));
        String type = KupoAnswers.JSON_TYPE + (matches.query.quantitiesAsText() ? ";asset-quantity=string" : "");
        return first instanceof AnswerPart part ? streams.answer(call.request(), type, part) : first;
    }

    private AnswerPart part(Snapshot snapshot, PinnedScan scan, MatchWriter.Progress before) {
        MatchWriter writer = new MatchWriter(new MatchViews(snapshot, scan.until(), query), before);
        PinnedScan rest = scan.advance(
                        snapshot, until -> new VisibleRows(snapshot).of(query.rows(snapshot, scan)), writer)
                .orElse(null);
        MatchWriter.Progress after = writer.progress();
        return new AnswerPart(
                writer.finish(rest == null),
                rest == null ? null : () -> call.snapshots().read(call.ticket(), later -> part(later, rest, after)));
    }
}
