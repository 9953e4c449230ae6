package dev.kedge.simulator.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PrunedWalkTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final ChainGenerator GENERATOR = new ChainGenerator(ChainShape.small(1));
    private static final Ledger LEDGER = new Ledger(GENERATOR);
    private static final String TIP = Stream.generate(GENERATOR::next)
            .limit(40)
            .map(LEDGER::add)
            .toList()
            .get(39)
            .header()
            .hash()
            .hex();
    private static final List<Ledger.Entry> PAYMENTS =
            LEDGER.list(Ledger.Kind.PAYMENTS, 0, TIP).orElseThrow();
    private static final long MIDDLE = PAYMENTS.get(PAYMENTS.size() / 2).slot();

    @Test
    void aHistoryMayBeRefusedOnlyIfItsRestBeginsInWhatHasGone() {
        Walk walk = new Walk(LEDGER, new Random(1), Ledger.Kind.PAYMENTS, false, 100);
        assertThat(walk.needsWhatHasGone(99)).isFalse();
        assertThat(walk.needsWhatHasGone(100)).isTrue();

        walk.accept(page(payments(100, MIDDLE), "more", false));
        assertThat(walk.needsWhatHasGone(MIDDLE - 1)).isFalse();
        assertThat(walk.needsWhatHasGone(MIDDLE)).isTrue();
    }

    @Test
    void thePresentMayBeRefusedOnlyAsOfABlockThatHasGone() {
        for (Ledger.Kind kind : List.of(Ledger.Kind.UTXOS, Ledger.Kind.REWARDS)) {
            Walk walk = new Walk(LEDGER, new Random(1), kind, false, 0);
            assertThat(walk.needsWhatHasGone(LEDGER.latestSlot())).isFalse();

            walk.accept(page(List.of(), "more", false));
            assertThat(walk.needsWhatHasGone(LEDGER.latestSlot() - 1)).isFalse();
            assertThat(walk.needsWhatHasGone(LEDGER.latestSlot())).isTrue();
        }
    }

    @Test
    void aHistoryMayLackOnlyWhatHasGoneAndMustSaySo() {
        List<Ledger.Entry> kept = payments(MIDDLE + 1, Long.MAX_VALUE);
        assertThat(ended(kept, false).isRightButForWhatHasGone(MIDDLE)).isTrue();
        assertThat(ended(kept, false).isRightButForWhatHasGone(MIDDLE - 1)).isFalse();
        assertThat(ended(kept, true).isRightButForWhatHasGone(MIDDLE)).isFalse();
        assertThat(ended(kept.subList(0, kept.size() - 1), false).isRightButForWhatHasGone(MIDDLE))
                .isFalse();
        assertThat(ended(kept, false).isRight()).isFalse();
        assertThat(ended(PAYMENTS, true).isRight()).isTrue();
    }

    private static Walk ended(List<Ledger.Entry> rows, boolean complete) {
        Walk walk = new Walk(LEDGER, new Random(1), Ledger.Kind.PAYMENTS, false, 0);
        walk.accept(page(rows, null, complete));
        assertThat(walk.hasEnded()).isTrue();
        return walk;
    }

    private static List<Ledger.Entry> payments(long firstSlot, long lastSlot) {
        return PAYMENTS.stream()
                .filter(row -> row.slot() >= firstSlot && row.slot() <= lastSlot)
                .toList();
    }

    private static JsonNode page(List<Ledger.Entry> rows, String nextCursor, boolean complete) {
        ObjectNode page = JSON.createObjectNode().put("nextCursor", nextCursor).put("complete", complete);
        page.putObject("until").put("hash", TIP).put("slot", LEDGER.latestSlot());
        ArrayNode items = page.putArray("items");
        rows.forEach(row ->
                items.addObject().put("hash", row.name()).putObject("block").put("slot", row.slot()));
        return page;
    }
}
