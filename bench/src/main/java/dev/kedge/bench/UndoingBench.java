package dev.kedge.bench;

import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.write.IndexWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Measures what a rollback costs. It moves the chains' generators on. */
record UndoingBench(Report report, int repeats) {
    private static final int TURNS_TO_A_REPEAT = 30;
    private static final int FORKS_TO_A_REPEAT = 300;

    void measure(Indexed shorter, Indexed longer) throws Exception {
        try (IndexWriter onShorter = IndexWriter.open(shorter.url());
                IndexWriter onLonger = IndexWriter.open(longer.url())) {
            deepest(longer, onLonger);
            compare("Undoing 2 blocks of the long chain", () -> fork(longer, onLonger), () -> fork(shorter, onShorter));
            for (int i = 0; i < FORKS_TO_A_REPEAT * repeats; i++) {
                fork(longer, onLonger);
            }
            compare(
                    "The same after " + Report.count((long) FORKS_TO_A_REPEAT * repeats) + " more forks",
                    () -> fork(longer, onLonger),
                    () -> fork(shorter, onShorter));
        }
    }

    private void deepest(Indexed index, IndexWriter writer) throws Exception {
        List<ForgedBlock> latest = index.chain().latest();
        ChainLink fork = ChainLink.of(latest.get(0).header());
        List<DecodedBlock> blocks = index.chain().decode(latest.subList(1, latest.size()));
        String undoing = "Undoing " + Report.count(blocks.size()) + " blocks";
        // After an import the holding tables reach a hundred blocks down, so this one makes them again.
        report.figure(undoing + " straight after an import", Lab.seconds(() -> writer.rollBackTo(fork)), "s");
        writer.append(blocks);
        Turns<Double> seconds = new Turns<>(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < repeats; i++) {
            seconds.measured().add(Lab.seconds(() -> writer.rollBackTo(fork)));
            seconds.baseline().add(Lab.seconds(() -> writer.append(blocks)));
        }
        report.atMost(1, undoing, "writing them, decoded already", seconds.of(Double::doubleValue), "s");
    }

    private void compare(String what, Callable<Double> onLonger, Callable<Double> onShorter) throws Exception {
        report.atMost(
                1.5,
                what,
                "the short chain",
                Turns.take(TURNS_TO_A_REPEAT * repeats, onLonger, onShorter).of(Double::doubleValue),
                "ms");
    }

    private static double fork(Indexed index, IndexWriter writer) throws Exception {
        double millis = index.undo(writer, 2);
        index.grow(writer, 2);
        return millis;
    }
}
