package dev.kedge.cardano.block;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Shape;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.dijkstra.BodyShape;
import dev.kedge.cardano.dijkstra.HeaderShape;
import dev.kedge.cardano.dijkstra.TransactionShape;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A Dijkstra block: a header, and a body of whole transactions. The format is not final, so sound CBOR of an unknown shape
 * is taken for a later revision of it, and not for damage.
 */
final class DijkstraBlock implements BlockParts {
    private final Span headerBytes;
    private final Header header;
    private final Span body;

    // The layout is checked before the body's hash, since another layout may be hashed in another way.
    DijkstraBlock(CborReader in) {
        CborReader.Items parts = in.array();
        headerBytes = parts.item().span();
        header = header(headerBytes);
        body = parts.item().span();
        if (parts.next()) {
            throw unsupported("it has more parts than a header and a body");
        }
        require(HeaderShape.HEADER, headerBytes);
        require(BodyShape.BODY, body);
    }

    /** Reads only the header's place in the chain. Its other fields are checked when the whole block is read. */
    static Header header(Span header) {
        // Bytes that are no CBOR at all are damage.
        header.reader().skip();
        try {
            return ShelleyBlock.header(Era.DIJKSTRA, header);
        } catch (CborException e) {
            throw new UnsupportedBlockException(Hash.of(header).hex(), "header: " + e.getMessage());
        }
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public Production production(int size) {
        return ShelleyBlock.production(Era.DIJKSTRA, headerBytes);
    }

    /** It is one hash of the whole body, though the CDDL's comment still speaks of a Merkle root. */
    @Override
    public boolean bodyMatchesHeader() {
        return Arrays.equals(Hash.of(body).bytes(), ShelleyBlock.bodyHash(Era.DIJKSTRA, headerBytes));
    }

    @Override
    public List<Transaction> transactions() {
        CborReader in = body.reader();
        CborReader.Items parts = in.array();
        Set<Integer> failed = parts.item().takeNull() ? Set.of() : Set.copyOf(in.list(CborReader::smallNumber));
        List<Span> written = parts.item().list(CborReader::span);
        if (failed.stream().anyMatch(place -> place >= written.size())) {
            throw unsupported("it lists a failed transaction that it does not hold");
        }
        List<Transaction> transactions = new ArrayList<>(written.size());
        for (int place = 0; place < written.size(); place++) {
            transactions.add(transaction(written.get(place), place, !failed.contains(place)));
        }
        return transactions;
    }

    private Transaction transaction(Span written, int place, boolean valid) {
        try {
            TransactionShape.TRANSACTION.check(written.reader());
            List<Span> parts = written.reader().list(CborReader::span);
            return Transaction.of(parts.get(0), parts.get(1), valid, parts.get(2));
        } catch (CborException e) {
            throw unsupported("transaction at index " + place + ": " + e.getMessage());
        }
    }

    private void require(Shape shape, Span part) {
        try {
            shape.check(part.reader());
        } catch (CborException e) {
            throw unsupported(String.valueOf(e.getMessage()));
        }
    }

    private UnsupportedBlockException unsupported(String cause) {
        return new UnsupportedBlockException(header.hash() + " at slot " + header.slot(), cause);
    }
}
