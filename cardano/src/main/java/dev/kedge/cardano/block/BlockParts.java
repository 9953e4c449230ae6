package dev.kedge.cardano.block;

import dev.kedge.cardano.tx.Transaction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block taken apart, with nothing inside its transactions read yet. */
interface BlockParts {
    Header header();

    /** The argument is the size of the whole block. */
    @Nullable
    Production production(int size);

    /** Whether the body is the one that the header commits to. */
    boolean bodyMatchesHeader();

    List<Transaction> transactions();
}
