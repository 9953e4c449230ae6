package dev.kedge.e2e.push;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.Hash;
import java.util.ArrayList;
import java.util.List;

/** A receiver's copy of a list of movements. */
final class Copy {
    private final List<JsonNode> rows = new ArrayList<>();
    private String caughtUpWith;
    private int dropped;

    synchronized void apply(JsonNode update) {
        caughtUpWith = update.at("/until/hash").asText();
        update.path("rows").forEach(rows::add);
        if (update.get("type").asText().equals("dropAbove")) {
            int before = rows.size();
            rows.removeIf(
                    row -> row.at("/block/slot").asLong() > update.get("slot").asLong());
            dropped += before - rows.size();
        }
    }

    synchronized boolean isAt(Hash block) {
        return block.hex().equals(caughtUpWith);
    }

    synchronized int dropped() {
        return dropped;
    }

    synchronized List<String> movements() {
        return rows.stream()
                .map(row -> row.at("/block/slot") + " " + row.get("kind").asText() + " "
                        + row.get("tx").asText() + " " + row.at("/output/tx").asText() + "#" + row.at("/output/index"))
                .toList();
    }
}
