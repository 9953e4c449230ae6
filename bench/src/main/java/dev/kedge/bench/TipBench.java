package dev.kedge.bench;

import dev.kedge.cardano.block.Block;
import dev.kedge.postgres.DatabaseUrl;
import java.util.Iterator;

/**
 * The disk that a chain takes when all of it is written at the tip.
 *
 * @param lastThird what that part of the chain added. The fixed costs are paid by then, among them what is kept for the last k blocks.
 */
record TipBench(SampleChain chain, DiskUse disk, Comparison lastThird, long vacuums) {
    private static final double GOAL = 1.5;

    /** @param lab with {@link TipWriter#SERVER_SETTING} */
    static TipBench write(Lab lab, SampleChain chain) throws Exception {
        DatabaseUrl url = lab.newDatabase();
        Iterator<Block> blocks = chain.blocks().iterator();
        try (TipWriter writer = new TipWriter(url, chain.generator().genesis())) {
            append(writer, blocks, chain.bytes() * 2 / 3);
            DiskUse earlier = DiskUse.of(url);
            long rest = append(writer, blocks, Long.MAX_VALUE);
            Lab.requireLedger(url, true);
            DiskUse disk = DiskUse.of(url);
            return new TipBench(
                    chain, disk, new Comparison(disk.since(earlier).megabytes(), rest / 1e6), writer.vacuums());
        }
    }

    /** @param imported the same chain after an import */
    void addTo(Report report, DiskUse imported) {
        String what = "Disk for " + Report.count(chain.transactions()) + " transactions written at the tip";
        report.atMost(GOAL, what, "the raw blocks", new Comparison(disk.megabytes(), chain.megabytes()), "MB");
        report.compare("The same", "an import of them", new Comparison(disk.megabytes(), imported.megabytes()), "MB");
        report.atMost(GOAL, "What their last third added", "its raw blocks", lastThird, "MB");
        report.figure("Vacuums of a table at the tip", (double) vacuums, "");
        report.tables("Short chain, imported", imported, chain.transactions());
        report.tables("At the tip", disk, chain.transactions());
    }

    private static long append(TipWriter writer, Iterator<Block> blocks, long bytes) {
        long written = 0;
        while (written < bytes && blocks.hasNext()) {
            Block block = blocks.next();
            writer.append(block);
            written += block.size();
        }
        return written;
    }
}
