package dev.kedge.indexer.files;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import java.util.Optional;

/**
 * A block that has been cut from its file, and not decoded yet. Any thread can read it.
 *
 * @param offset where it starts in the file
 * @param bytesRead of all the files, to its end
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record UnreadBlock(byte[] bytes, BlockFile source, long offset, long bytesRead, Network network) {

    Block read() {
        Block block;
        try {
            block = network.blockReader().read(Span.of(bytes));
        } catch (CborException e) {
            throw damaged(source.file(), offset, e);
        } catch (UnknownEraException e) {
            throw new KedgeException("In " + source.file() + ", " + e.getMessage(), e);
        }
        Optional<String> objection = network.objectionTo(block).or(() -> misplaced(block.header()));
        if (objection.isPresent()) {
            throw BlockFile.ofAnotherNetwork(
                    source.file(), network, "of its block " + block.header().hash() + ", " + objection.get());
        }
        return block;
    }

    static KedgeException damaged(InputFile file, long offset, CborException cause) {
        return new KedgeException(
                file + " is damaged in the block at byte " + offset + ": " + cause.getMessage()
                        + ". Replace the file with a sound copy and import again.",
                cause);
    }

    private Optional<String> misplaced(Header header) {
        long expected = header.slot() / BlockFile.chunkSlots(network);
        return source.chunk().orElse(expected) == expected
                ? Optional.empty()
                : Optional.of("slot " + header.slot() + " would be in chunk " + expected + " there");
    }
}
