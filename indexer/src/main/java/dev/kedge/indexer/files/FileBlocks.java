package dev.kedge.indexer.files;

import dev.kedge.cardano.Plural;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The blocks of a list of files, one after the other. Whatever goes wrong is reported with the file's name. */
final class FileBlocks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FileBlocks.class);

    private final List<BlockFile> files;
    private final List<InputFile> toOpen;
    private final Network network;
    private int fileNumber;
    private long bytesBefore;
    private @Nullable OpenFile open;

    private static final class OpenFile {
        final BlockStream stream;
        final ChunkIndex index;
        int blocksRead;
        long blockOffset;

        OpenFile(BlockFile file) throws IOException {
            index = ChunkIndex.of(file);
            stream = BlockStream.open(file.file());
        }
    }

    FileBlocks(List<BlockFile> files, Network network) {
        this.files = files;
        this.network = network;
        toOpen = files.stream()
                .flatMap(file -> Stream.concat(Stream.of(file.file()), file.index().stream()))
                .toList();
        toOpen.forEach(InputFile::reserve);
    }

    /** Null after the last block. */
    @Nullable
    Block next() {
        UnreadBlock unread = nextUnread();
        return unread == null ? null : unread.read();
    }

    /** Cuts out the next block without decoding it, so that the caller can do that on another thread. */
    @Nullable
    UnreadBlock nextUnread() {
        try {
            for (; fileNumber < files.size(); moveOn()) {
                if (open == null) {
                    open = new OpenFile(files.get(fileNumber));
                }
                open.blockOffset = open.stream.offset();
                Span bytes = open.stream.next();
                if (bytes != null) {
                    return cut(open, bytes);
                }
                checkEnd(open);
            }
            return null;
        } catch (IOException e) {
            throw BlockFile.unreadable(file(), e);
        } catch (CborException e) {
            throw UnreadBlock.damaged(file(), open == null ? 0 : open.blockOffset, e);
        }
    }

    /** The file of the block last returned. */
    InputFile file() {
        return files.get(Math.min(fileNumber, files.size() - 1)).file();
    }

    long bytesRead() {
        return bytesBefore + (open == null ? 0 : open.stream.offset());
    }

    long bytesInAll() {
        return files.stream().mapToLong(file -> file.file().size()).sum();
    }

    @Override
    public void close() {
        closeFile();
        toOpen.forEach(InputFile::release);
    }

    private void closeFile() {
        try {
            if (open != null) {
                open.stream.close();
            }
        } catch (IOException e) {
            throw BlockFile.unreadable(file(), e);
        }
    }

    private UnreadBlock cut(OpenFile file, Span bytes) {
        if (!file.index.agreesWith(file.blocksRead++, bytes)) {
            throw new CborException("it does not match the checksum in the chunk's index");
        }
        return new UnreadBlock(bytes.copy(), files.get(fileNumber), file.blockOffset, bytesRead(), network);
    }

    // Only the last chunk can be one that the node is still writing.
    private void checkEnd(OpenFile file) {
        int missing = Math.max(0, file.index.size() - file.blocksRead);
        int leftOver = file.stream.leftOver();
        if (missing == 0 && leftOver == 0) {
            return;
        }
        BlockFile source = files.get(fileNumber);
        boolean wholeByIndex = missing > 1
                && file.index.offset(file.blocksRead + 1) <= source.file().size();
        if (wholeByIndex || !source.mayBeUnfinished(network) || fileNumber < files.size() - 1) {
            throw new CborException(
                    wholeByIndex ? "it does not end where the chunk's index says" : "the file is cut short");
        }
        LOG.warn(
                "{} is unfinished: it has {}, {} more {} in its index, and it ends with {} of the next. "
                        + "Import it again once the node has finished it, or go on with `kedge run`.",
                file(),
                Plural.of(file.blocksRead, "whole block"),
                missing,
                missing == 1 ? "is" : "are",
                Plural.of(leftOver, "byte"));
    }

    private void moveOn() {
        closeFile();
        open = null;
        bytesBefore += files.get(fileNumber++).file().size();
    }
}
