package dev.kedge.indexer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of blocks under the paths that a user gave. Finding them needs no database, so a mistake leaves none behind. */
public final class ImportFiles {
    private static final Pattern BLOCK_FILE = Pattern.compile("(?i)[^.].*\\.(chunk|block|cbor|hex|bin)");
    private static final Pattern ARCHIVE = Pattern.compile("(?i)[^.].*\\.(tar|tgz|tzst|txz|tar\\.(gz|zst|zstd|xz))");
    private static final List<String> DATABASE_LAYOUTS = List.of("immutable", "db/immutable");

    private final Set<Path> seen = new HashSet<>();
    private final List<InputFile> files = new ArrayList<>();
    private final List<InputFile> indexes = new ArrayList<>();
    private final List<MagicMarker> markers = new ArrayList<>();

    private ImportFiles() {}

    public static ImportFiles under(List<Path> paths) {
        ImportFiles found = new ImportFiles();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new KedgeException(
                        path
                                + " does not exist. Give a node's database folder, a snapshot's archive, chunk files or block files.");
            }
        }
        for (Path path : paths) {
            try {
                found.add(path);
            } catch (IOException e) {
                throw BlockFile.unreadable(path, e);
            }
        }
        if (found.files.isEmpty()) {
            throw new KedgeException(paths.get(0) + " is the index of a chunk. Give the .chunk file, or its folder.");
        }
        found.requireWholeEnd();
        return found;
    }

    List<BlockFile> inChainOrder(Network network) {
        markers.forEach(marker -> marker.check(network));
        List<InputFile> toOpen = files.stream()
                .filter(file -> BlockFile.chunkNumber(file).isEmpty())
                .toList();
        toOpen.forEach(InputFile::reserve);
        try {
            return files.stream()
                    .map(file -> BlockFile.of(file, network))
                    .sorted(Comparator.comparingLong(BlockFile::order))
                    .toList();
        } finally {
            toOpen.forEach(InputFile::release);
        }
    }

    private void add(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            addFolder(path);
        } else if (!ChunkIndex.isIndex(path)) {
            addFile(path);
        } else {
            // A shell pattern such as immutable/* names the chunks' indexes too.
            indexes.add(DiskFile.of(path));
        }
    }

    /** A chunk that is missing before the last leaves a gap in the chain. At the end, only the indexes show what is missing. */
    private void requireWholeEnd() {
        long lastChunk = files.stream()
                .flatMapToLong(file -> BlockFile.chunkNumber(file).stream())
                .max()
                .orElse(Long.MAX_VALUE);
        for (InputFile index : indexes) {
            if (index.size() > 0 && ChunkIndex.chunkNumber(index).orElse(0) > lastChunk) {
                throw new KedgeException(
                        index + " lists blocks, and "
                                + index.name().replace(".secondary", ".chunk")
                                + " is missing, so these files are cut short. Download or copy them again; to import them as they are, leave that index out.");
            }
        }
        files.stream()
                .filter(file -> BlockFile.chunkNumber(file).equals(OptionalLong.of(lastChunk)))
                .forEach(file -> requireIndexLikeTheChunkBefore(file, lastChunk));
    }

    /** A node creates a chunk and its indexes together, so a copy stopped here even if the chunk ends with a whole block. */
    private static void requireIndexLikeTheChunkBefore(InputFile file, long chunk) {
        if (BlockFile.isFirstWithoutIndex(file, chunk)) {
            throw new KedgeException(file
                    + " has no .secondary file, though the chunk before it has one, so these files are cut short."
                    + " Download or copy them again; to import the chunks before it, leave that chunk out.");
        }
    }

    private void addFile(Path path) throws IOException {
        if (!seen.add(path.toAbsolutePath().normalize())) {
            return;
        }
        DiskFile file = DiskFile.of(path);
        Optional<Compression> packed =
                BlockFile.chunkNumber(file).isPresent() ? Optional.empty() : Compression.of(path);
        if (packed.isEmpty()) {
            if (file.size() < Compression.TAR_HEADER_BYTES
                    && ARCHIVE.matcher(file.name()).matches()) {
                throw Archive.notWhole(path, "it has only " + Plural.of(file.size(), "byte"), null);
            }
            files.add(file);
            return;
        }
        Archive archive = new Archive(path, packed.get());
        // A snapshot also holds the ledger's state, in files whose names could pass for those of blocks.
        List<InputFile> chunks = archive.files().stream()
                .filter(inside -> BlockFile.chunkNumber(inside).isPresent())
                .toList();
        List<InputFile> ofBlocks = chunks.isEmpty()
                ? archive.files().stream()
                        .filter(inside -> BLOCK_FILE.matcher(inside.name()).matches())
                        .toList()
                : chunks;
        if (ofBlocks.isEmpty()) {
            throw noBlocksIn(path);
        }
        files.addAll(ofBlocks);
        archive.files().stream()
                .filter(inside -> ChunkIndex.chunkNumber(inside).isPresent())
                .forEach(indexes::add);
        markers.addAll(archive.markers());
    }

    private void addFolder(Path given) throws IOException {
        Path folder = DATABASE_LAYOUTS.stream()
                .map(given::resolve)
                .filter(Files::isDirectory)
                .findFirst()
                .orElse(given);
        Path marker = folder.toAbsolutePath().normalize().resolveSibling(MagicMarker.NAME);
        if (Files.isRegularFile(marker)) {
            markers.add(new MagicMarker(DiskFile.of(marker), new String(Files.readAllBytes(marker), UTF_8)));
        }
        List<Path> plain = named(BLOCK_FILE, folder);
        List<Path> chosen = plain.isEmpty() ? named(ARCHIVE, folder) : plain;
        if (chosen.isEmpty()) {
            throw noBlocksIn(folder);
        }
        for (Path file : chosen) {
            addFile(file);
        }
        for (Path index : named(ChunkIndex.NAME, folder)) {
            indexes.add(DiskFile.of(index));
        }
    }

    private static List<Path> named(Pattern pattern, Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(file -> Files.isRegularFile(file)
                            && pattern.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        }
    }

    private static KedgeException noBlocksIn(Path path) {
        return new KedgeException(
                path + " holds no blocks. Give a node's database folder (the one with immutable/ in it), "
                        + "an archive of one, or a folder of .chunk, .block, .cbor, .hex or .bin files.");
    }
}
