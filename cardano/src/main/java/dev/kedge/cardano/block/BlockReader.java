package dev.kedge.cardano.block;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;

/** Reads blocks written as {@code [era tag, block]}, the form of the node's files and protocols. */
public final class BlockReader {
    private final long byronEpochLength;

    /** @param byronEpochLength Byron headers count slots from the start of their epoch */
    public BlockReader(long byronEpochLength) {
        this.byronEpochLength = byronEpochLength;
    }

    /**
     * Reads a block whose body is the one its header commits to.
     *
     * @throws CborException if it is damaged
     * @throws UnknownEraException if it is from a later era, or holds something of Dijkstra's that cannot be indexed
     */
    public Block read(Span wrapped) {
        return read(wrapped, true);
    }

    /** Skips the check of the body's hash, because the hashes in the node's specimen blocks are made up. */
    public Block readUnchecked(Span wrapped) {
        return read(wrapped, false);
    }

    /** Reads no further than a block's header. */
    public Header headerOf(Span wrapped) {
        CborReader.Items wrapper = wrapped.reader().array();
        long tag = wrapper.item().number();
        Era era = Era.ofBlockTag(tag);
        return header(era, tag == 0, wrapper.item().array().item().span());
    }

    /** Reads a bare header, as chain-sync sends it. */
    public Header header(Era era, boolean boundary, Span header) {
        return switch (era) {
            case BYRON -> ByronBlock.header(header, boundary, byronEpochLength);
            case DIJKSTRA -> DijkstraBlock.header(header);
            default -> ShelleyBlock.header(era, header);
        };
    }

    private Block read(Span wrapped, boolean checkBody) {
        CborReader in = wrapped.reader();
        CborReader.Items wrapper = in.array();
        long tag = wrapper.item().number();
        Era era = Era.ofBlockTag(tag);
        int start = wrapper.item().position();
        BlockParts parts = switch (era) {
            case BYRON -> new ByronBlock(in, tag == 0, byronEpochLength);
            case DIJKSTRA -> new DijkstraBlock(in);
            default -> new ShelleyBlock(era, in);
        };
        int size = in.position() - start;
        if (wrapper.next() || !in.atEnd()) {
            throw in.error("something follows the block");
        }
        if (checkBody && !parts.bodyMatchesHeader()) {
            throw new CborException("its body does not match the hash in its header");
        }
        return new Block(parts.header(), size, parts.production(size), parts.transactions());
    }
}
