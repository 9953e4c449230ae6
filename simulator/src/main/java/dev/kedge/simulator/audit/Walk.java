package dev.kedge.simulator.audit;

import static java.util.Objects.requireNonNull;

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

    /** Null before the first page. */
    private @Nullable JsonNode lastPage;

    Walk(Ledger ledger, Random random, Ledger.Kind kind, boolean newestFirst, long fromSlot) {
        this.ledger = ledger;
        this.random = random;
        this.kind = kind;
        this.newestFirst = newestFirst;
        this.fromSlot = fromSlot;
    }

    /** Any list in either order, from at most so many slots back. */
    static Walk any(Ledger ledger, Random random, int slots) {
        return new Walk(
                ledger,
                random,
                List.of(Ledger.Kind.values()).get(random.nextInt(Ledger.Kind.values().length)),
                random.nextBoolean(),
                Math.max(0, ledger.latestSlot() - random.nextInt(slots)));
    }

    String nextRequest() {
        return query() + "&limit="
                + (1 + random.nextInt(kind == Ledger.Kind.UTXOS || kind == Ledger.Kind.REWARDS ? 3 : 40))
                + (cursor == null ? "" : "&cursor=" + cursor);
    }

    void accept(JsonNode page) {
        for (JsonNode item : page.get("items")) {
            rows.add(new Ledger.Entry(
                    (kind == Ledger.Kind.BLOCKS ? item : item.get("block"))
                            .get("slot")
                            .asLong(),
                    nameOf(item)));
        }
        cursor = page.get("nextCursor").textValue();
        lastPage = page;
    }

    boolean hasEnded() {
        return lastPage != null && cursor == null;
    }

    /** Whether the walk, which has ended, gave exactly the ledger's rows. */
    boolean isRight() {
        return rightRows().equals(Optional.of(inChainOrder()));
    }

    /** Whether it lacks only its oldest rows, none of them after this slot, and its last page said that it is not complete. */
    boolean isRightButForWhatHasGone(long prunedTo) {
        List<Ledger.Entry> right = rightRows().orElse(List.of());
        int lacking = right.size() - rows.size();
        return isOfThePast()
                && !requireNonNull(lastPage).get("complete").asBoolean()
                && lacking > 0
                && right.get(lacking - 1).slot() <= prunedTo
                && right.subList(lacking, right.size()).equals(inChainOrder());
    }

    /** Whether the rest of the walk needs a block in this slot or before it. */
    boolean needsWhatHasGone(long prunedTo) {
        long restFrom = newestFirst || rows.isEmpty()
                ? fromSlot
                : rows.get(rows.size() - 1).slot();
        return (isOfThePast() && restFrom <= prunedTo)
                || (lastPage != null && lastPage.at("/until/slot").asLong() <= prunedTo);
    }

    String describeFault() {
        return query() + " as of " + requireNonNull(lastPage).get("until") + " gave " + inChainOrder() + " and not "
                + rightRows();
    }

    void recover(JsonNode problem) {
        JsonNode fork = problem.get("forkPoint");
        rows.removeIf(row -> fork.isNull() || row.slot() > fork.get("slot").asLong());
        cursor = problem.get("resumeCursor").asText();
    }

    /** Pruning leaves the unspent outputs and the ledger whole. */
    private boolean isOfThePast() {
        return kind == Ledger.Kind.BLOCKS || kind == Ledger.Kind.PAYMENTS;
    }

    private Optional<List<Ledger.Entry>> rightRows() {
        return ledger.list(
                kind, fromSlot, requireNonNull(lastPage).at("/until/hash").asText());
    }

    private List<Ledger.Entry> inChainOrder() {
        List<Ledger.Entry> ordered = new ArrayList<>(rows);
        if (newestFirst) {
            Collections.reverse(ordered);
        }
        return ordered;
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
