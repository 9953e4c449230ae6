package dev.kedge.simulator.audit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** One walk over the latest part of a list, which recovers from rollbacks as the API says. */
final class Walk {
    private final Ledger ledger;
    private final Random random;
    private final Ledger.Kind kind;
    private final boolean newestFirst;
    private final long fromSlot;
    private final List<Ledger.Entry> rows = new ArrayList<>();
    private @Nullable String cursor;

    Walk(Ledger ledger, Random random, int slots) {
        this.ledger = ledger;
        this.random = random;
        kind = List.of(Ledger.Kind.values()).get(random.nextInt(Ledger.Kind.values().length));
        newestFirst = random.nextBoolean();
        fromSlot = Math.max(0, ledger.latestSlot() - random.nextInt(slots));
    }

    String nextRequest() {
        return query() + "&limit="
                + (1 + random.nextInt(kind == Ledger.Kind.UTXOS || kind == Ledger.Kind.REWARDS ? 3 : 40))
                + (cursor == null ? "" : "&cursor=" + cursor);
    }

    /** Whether the walk has ended. It throws if it has, with other rows than the ledger's. */
    boolean accept(JsonNode page) {
        for (JsonNode item : page.get("items")) {
            rows.add(new Ledger.Entry(
                    (kind == Ledger.Kind.BLOCKS ? item : item.get("block"))
                            .get("slot")
                            .asLong(),
                    nameOf(item)));
        }
        cursor = page.get("nextCursor").textValue();
        if (cursor != null) {
            return false;
        }
        if (newestFirst) {
            Collections.reverse(rows);
        }
        Optional<List<Ledger.Entry>> right =
                ledger.list(kind, fromSlot, page.at("/until/hash").asText());
        if (!right.equals(Optional.of(rows))) {
            throw new IllegalStateException(
                    query() + " as of " + page.get("until") + " gave " + rows + " and not " + right);
        }
        return true;
    }

    void recover(JsonNode problem) {
        JsonNode fork = problem.get("forkPoint");
        rows.removeIf(row -> fork.isNull() || row.slot() > fork.get("slot").asLong());
        cursor = problem.get("resumeCursor").asText();
    }

    private String nameOf(JsonNode item) {
        return switch (kind) {
            case BLOCKS, PAYMENTS -> item.get("hash").asText();
            case UTXOS -> item.get("tx").asText() + "#" + item.get("index");
            case REWARDS -> item.get("epoch") + ": " + item.get("lovelace").asText();
        };
    }

    private String query() {
        String list = switch (kind) {
            case BLOCKS -> "/v1/blocks?";
            case PAYMENTS -> "/v1/transactions?relation=output&address=" + ledger.watched() + "&";
            case REWARDS -> "/v1/rewards?type=leader&account=" + ledger.leader() + "&";
            case UTXOS -> "/v1/utxos?address=" + ledger.watched() + "&";
        };
        return list + "fromSlot=" + fromSlot + (newestFirst ? "&sort=-chain" : "");
    }
}
