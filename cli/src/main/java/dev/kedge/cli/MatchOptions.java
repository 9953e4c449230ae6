package dev.kedge.cli;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which keys an index is to keep. An index remembers them, so they are needed only once. */
final class MatchOptions {

    @Option(
            names = "--match",
            paramLabel = "KEY",
            description =
                    "Let an empty index keep only the transactions of this address, credential, policy or asset; repeat it for others. The index remembers them.")
    private List<String> typed = new ArrayList<>();

    @Option(names = "--match-file", paramLabel = "FILE", description = "The same, for a file with one key a line.")
    private List<Path> files = new ArrayList<>();

    private @Nullable List<TypedKey> given;

    /** Fails before a new folder is made for nothing. */
    void checkBefore(DatabaseOptions database, NetworkOptions network) {
        if (!given().isEmpty() && database.isNewFolder()) {
            of(network.genesis().network(), Optional.empty());
        }
    }

    /** Refuses given keys that differ from those of an existing index. With none given, an index goes on as it was started. */
    MatchedKeys of(Network network, Optional<Origin> index) {
        if (given().isEmpty()) {
            return MatchedKeys.EVERYTHING;
        }
        MatchedKeys keys =
                MatchedKeys.of(given().stream().map(key -> on(network, key)).toList());
        index.ifPresent(origin -> origin.require(keys));
        return keys;
    }

    private Bytes on(Network network, TypedKey key) {
        try {
            return key.on(network);
        } catch (IllegalArgumentException wrong) {
            throw new WrongUsage(String.valueOf(wrong.getMessage()));
        }
    }

    /** Each file is read once, since it may be a pipe. */
    private List<TypedKey> given() {
        if (given == null) {
            given = Stream.concat(
                            ListValues.of(typed).stream().map(text -> new TypedKey(text.strip(), "--match")),
                            files.stream().flatMap(file -> MatchFile.read(file).stream()))
                    .toList();
        }
        return given;
    }
}
