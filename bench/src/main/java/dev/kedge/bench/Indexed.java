package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.write.IndexWriter;
import java.util.stream.Stream;

/** A chain, and the database that holds it. */
record Indexed(SampleChain chain, DatabaseUrl url) {

    static Indexed of(Lab lab, SampleChain chain) throws Exception {
        return new Indexed(chain, Imported.of(lab, lab.kedge(), chain).url());
    }

    Cast cast() {
        return chain.generator().cast();
    }

    /** Writes the generator's next blocks. */
    void grow(IndexWriter writer, int blocks) {
        writer.append(chain.decode(
                Stream.generate(chain.generator()::next).limit(blocks).toList()));
    }

    /** Undoes blocks in the generator and in the index, and tells how many milliseconds the index took. */
    double undo(IndexWriter writer, int blocks) throws Exception {
        chain.generator().undo(blocks);
        ChainLink target = writer.read(stored -> stored.below(blocks)).orElseThrow();
        return 1_000 * Lab.seconds(() -> writer.rollBackTo(target));
    }
}
