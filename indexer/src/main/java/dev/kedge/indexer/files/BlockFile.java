package dev.kedge.indexer.files;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A node's chunk, or any file of blocks one after the other.
 *
 * @param chunk the number in a chunk's name
 * @param order rises along the chain
 */
record BlockFile(InputFile file, OptionalLong chunk, long order) {
    private static final Pattern CHUNK_NAME = Pattern.compile("(\\d{1,9})\\.chunk");

    static BlockFile of(InputFile file, Network network) {
        OptionalLong chunk = chunkNumber(file);
        try {
            return new BlockFile(
                    file,
                    chunk,
                    chunk.isPresent() ? 2 * chunk.getAsLong() * chunkSlots(network) : orderOfFirstBlock(file, network));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    static OptionalLong chunkNumber(InputFile file) {
        return numberIn(file, CHUNK_NAME);
    }

    static OptionalLong numberIn(InputFile file, Pattern numberedName) {
        Matcher name = numberedName.matcher(file.name());
        return name.matches() ? OptionalLong.of(Long.parseLong(name.group(1))) : OptionalLong.empty();
    }

    /** Empty unless the file is a chunk with a secondary index beside it. */
    Optional<InputFile> index() {
        return beside(".secondary");
    }

    /** Whether the folder has the secondary index of the chunk before this one, but not this chunk's own. */
    static boolean isFirstWithoutIndex(InputFile file, long chunk) {
        return file.sibling(file.name().replace(".chunk", ".secondary")).isEmpty()
                && file.sibling(String.format(Locale.ROOT, "%05d.secondary", chunk - 1))
                        .isPresent();
    }

    /**
     * Whether it can be a chunk that a node was still writing. On finishing one, the node fills its primary index: a byte for
     * the version, and then an offset for the boundary block, for each slot and for the end.
     */
    boolean mayBeUnfinished(Network network) {
        long fullSize = 1 + Integer.BYTES * (chunkSlots(network) + 2);
        return chunk.isPresent()
                && beside(".primary").filter(index -> index.size() == fullSize).isEmpty();
    }

    private Optional<InputFile> beside(String ending) {
        return chunk.isPresent() ? file.sibling(file.name().replace(".chunk", ending)) : Optional.empty();
    }

    /** The node starts a new chunk every Byron epoch's worth of slots. */
    static long chunkSlots(Network network) {
        return network.timeline().byronEpochLength();
    }

    static KedgeException unreadable(Object file, IOException cause) {
        return new KedgeException("Cannot read " + file + " (" + cause + "). Check that this user may read it.", cause);
    }

    static KedgeException ofAnotherNetwork(InputFile file, Network network, String sign) {
        return new KedgeException(file + " is not from " + network.name() + ": " + sign
                + ". Give the right --network, and a --data-dir of its own to each network.");
    }

    private static long orderOfFirstBlock(InputFile file, Network network) throws IOException {
        try (BlockStream stream = BlockStream.open(file)) {
            Span first = stream.next();
            if (first == null) {
                throw new CborException("it holds no whole block");
            }
            Header header = network.blockReader().headerOf(first);
            return 2 * header.slot() + (header.boundary() ? 0 : 1);
        } catch (UnknownEraException later) {
            return Long.MAX_VALUE; // Last, so that all before it is indexed.
        } catch (CborException e) {
            throw new KedgeException(
                    file + " is not a file of blocks: " + e.getMessage()
                            + ". A block file holds [era tag, block] as CBOR, in binary or in hex.",
                    e);
        }
    }
}
