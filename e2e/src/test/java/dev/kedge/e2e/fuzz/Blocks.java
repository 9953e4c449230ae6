package dev.kedge.e2e.fuzz;

import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.decoded.DecodedBlock;

/** Fuzzes CBOR, blocks of every era, and all that the indexer and the API derive from them. */
public final class Blocks {
    private static final BlockReader READER = new BlockReader(21_600);

    private Blocks() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DecodedBlock block;
        try {
            // Unchecked, or nearly every change would end at the body's hash.
            block = DecodedBlock.of(READER.readUnchecked(Span.of(input)));
            READER.read(Span.of(input));
        } catch (CborException | UnknownEraException refused) {
            return;
        }
        block.transactions().forEach(decoded -> Transaction.decode(decoded.tx().cbor()));
    }
}
