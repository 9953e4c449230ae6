package dev.kedge.indexer.files;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A node's chunk, or any file of blocks one after the other.
 *
 * @param chunk the number in a chunk's name
 * @param order rises along the chain
 */
record BlockFile(Path path, long size, OptionalLong chunk, long order) {
    private static final Pattern CHUNK_NAME = Pattern.compile("(\\d{1,9})\\.chunk");

    static BlockFile of(Path path, Network network) {
        try {
            long size = Files.size(path);
            Matcher name = CHUNK_NAME.matcher(path.getFileName().toString());
            if (name.matches()) {
                long chunk = Long.parseLong(name.group(1));
                return new BlockFile(path, size, OptionalLong.of(chunk), 2 * chunk * chunkSlots(network));
            }
            return new BlockFile(path, size, OptionalLong.empty(), orderOfFirstBlock(path, network));
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** The node starts a new chunk every Byron epoch's worth of slots. */
    static long chunkSlots(Network network) {
        return network.timeline().byronEpochLength();
    }

    static KedgeException unreadable(Path path, IOException cause) {
        return new KedgeException("Cannot read " + path + " (" + cause + "). Check that this user may read it.", cause);
    }

    static KedgeException ofAnotherNetwork(Path path, Network network, String sign) {
        return new KedgeException(path + " is not from " + network.name() + ": " + sign
                + ". Give the right --network, and a --data-dir of its own to each network.");
    }

    private static long orderOfFirstBlock(Path path, Network network) throws IOException {
        try (BlockStream stream = BlockStream.open(path)) {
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
                    path + " is not a file of blocks: " + e.getMessage()
                            + ". A block file holds [era tag, block] as CBOR, in binary or in hex.",
                    e);
        }
    }
}
