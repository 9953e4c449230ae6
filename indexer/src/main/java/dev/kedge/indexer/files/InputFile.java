package dev.kedge.indexer.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** A file to import: on disk, or inside an archive. Its {@code toString} names it in messages. */
interface InputFile {
    /** The file's name without its folder. */
    String name();

    long size();

    /** Only one file of an archive may be open at a time. */
    InputStream open() throws IOException;

    /** The file of this name in the same folder. */
    Optional<InputFile> sibling(String name);

    /** Says that it will be opened, so that an archive keeps it when passing it on the way to another. */
    default void reserve() {}

    /** Says that it will not be opened after all. */
    default void release() {}

    default byte[] readAll() throws IOException {
        try (InputStream in = open()) {
            return in.readAllBytes();
        }
    }
}
