package dev.kedge.store.transactions;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** A transaction that a search has found, and its relations to the keys that were searched for. */
public record Touch(RowKey key, int relations) implements Row {
    /** Takes the rows of any table that lists transactions. They have no relations. */
    public static RowSource<Touch> listedIn(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).map(hit -> new Touch(hit.key(), 0));
    }
}
