package dev.kedge.indexer.verify;

import dev.kedge.indexer.support.TestWriter;
import dev.kedge.store.verify.Verifier;
import java.util.List;

/** Damages a table of a shared index for one run of the verifier. */
final class Damages {
    private Damages() {}

    /** Returns the statements that were reported as broken. */
    static List<String> brokenBy(TestWriter index, String table, Runnable damage, int rowsToARange) {
        index.execute("CREATE TABLE sound AS TABLE " + table);
        try {
            damage.run();
            return Verifier.run(index.url, rowsToARange, (checked, inAll) -> {}).stream()
                    .filter(check -> check.breaches() > 0)
                    .map(Verifier.Check::invariant)
                    .toList();
        } finally {
            index.execute("TRUNCATE %1$s; INSERT INTO %1$s TABLE sound; DROP TABLE sound".formatted(table));
        }
    }
}
