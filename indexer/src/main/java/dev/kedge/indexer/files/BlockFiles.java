package dev.kedge.indexer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the files of blocks under the paths that a user gave, in chain order. */
final class BlockFiles {
    private static final Pattern BLOCK_FILE = Pattern.compile("(?i)[^.].*\\.(chunk|block|cbor|hex|bin)");
    private static final List<String> DATABASE_LAYOUTS = List.of("immutable", "db/immutable");

    private BlockFiles() {}

    static List<BlockFile> under(List<Path> paths, Network network) {
        Set<Path> found = new LinkedHashSet<>();
        for (Path path : paths) {
            found.addAll(Files.isDirectory(path) ? inFolder(path, network) : List.of(path));
        }
        Set<Path> distinct = new HashSet<>();
        // A shell pattern such as immutable/* names the chunks' indexes too.
        List<BlockFile> files = found.stream()
                .filter(path -> !ChunkIndex.isIndex(path)
                        && distinct.add(path.toAbsolutePath().normalize()))
                .map(path -> BlockFile.of(path, network))
                .sorted(Comparator.comparingLong(BlockFile::order))
                .toList();
        if (files.isEmpty()) {
            throw new KedgeException(paths.get(0) + " is the index of a chunk. Give the .chunk file, or its folder.");
        }
        return files;
    }

    private static List<Path> inFolder(Path given, Network network) {
        Path folder = DATABASE_LAYOUTS.stream()
                .map(given::resolve)
                .filter(Files::isDirectory)
                .findFirst()
                .orElse(given);
        try (Stream<Path> entries = Files.list(folder)) {
            checkMagic(folder.toAbsolutePath().normalize().resolveSibling("protocolMagicId"), network);
            List<Path> files = entries.filter(Files::isRegularFile)
                    .filter(file ->
                            BLOCK_FILE.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new KedgeException(
                        folder + " holds no blocks. Give a node's database folder (the one with immutable/ in it), "
                                + "or a folder of .chunk, .block, .cbor, .hex or .bin files.");
            }
            return files;
        } catch (IOException e) {
            throw BlockFile.unreadable(folder, e);
        }
    }

    // The node leaves its network's magic beside the immutable folder.
    private static void checkMagic(Path marker, Network network) throws IOException {
        if (Files.isRegularFile(marker)) {
            String magic = new String(Files.readAllBytes(marker), UTF_8).strip();
            if (magic.matches("\\d{1,10}") && Long.parseLong(magic) != network.magic()) {
                throw BlockFile.ofAnotherNetwork(
                        marker,
                        network,
                        "it says magic " + magic + ", and " + network.name() + " has " + network.magic());
            }
        }
    }
}
