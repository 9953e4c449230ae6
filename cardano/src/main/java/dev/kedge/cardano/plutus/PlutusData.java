package dev.kedge.cardano.plutus;

import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A datum or a redeemer, as a tree. */
public sealed interface PlutusData {
    record Constructor(BigInteger number, List<PlutusData> fields) implements PlutusData {}

    /** A map's entries in the order written. A key may repeat. */
    record Pairs(List<Map.Entry<PlutusData, PlutusData>> pairs) implements PlutusData {
        /** The values whose key is these bytes. */
        public Stream<PlutusData> under(byte[] key) {
            return pairs.stream()
                    .filter(pair -> pair.getKey() instanceof Blob blob
                            && Arrays.equals(blob.bytes().copy(), key))
                    .map(Map.Entry::getValue);
        }
    }

    record Items(List<PlutusData> items) implements PlutusData {}

    record Int(BigInteger value) implements PlutusData {}

    record Blob(Span bytes) implements PlutusData {}

    /** Empty if it is not Plutus data, or has more levels than this: the ledger sets no limit but the transaction's size. */
    static Optional<PlutusData> read(Span cbor, int maxDepth) {
        return cbor.tryRead(in -> PlutusDataReader.read(in, maxDepth));
    }
}
