package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;

@Doc("A DRep that is registered or once was.")
public record DrepItem(@JsonUnwrapped DrepView standing, FirstRegistration firstSeen) {

    public static List<DrepItem> of(Snapshot snapshot, List<DrepRow> rows) {
        return FirstRegistration.withEach(
                snapshot, rows, (row, firstSeen) -> new DrepItem(DrepView.of(row), firstSeen));
    }
}
