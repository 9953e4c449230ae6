package dev.kedge.api.access;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The access file's last good rules. It also notices a file that is renamed or linked into place. */
public final class AccessFile {
    private static final Logger LOG = LoggerFactory.getLogger(AccessFile.class);
    private static final int MAX_BYTES = 64 << 20;
    private static final int COMPARED_BYTES = 1 << 20;

    /** Tells two states of the file apart. Some file systems keep times too coarsely for that alone. */
    private record Version(Map<String, Object> attributes, Hash ofStart) {}

    private final Path path;
    private volatile Rules rules;
    private Version judged;
    private Version lastSeen;
    private boolean unreadable;

    private AccessFile(Path path) {
        this.path = path;
        judged = version();
        lastSeen = judged;
        rules = parse();
    }

    /** A {@link KedgeException} with the line and the cause if the file is wrong. */
    public static AccessFile read(Path path) {
        return new AccessFile(path);
    }

    public boolean hasKey(String name) {
        return rules.keys().values().stream().anyMatch(grant -> name.equals(grant.key()));
    }

    public List<String> keysThatMayWatch() {
        return rules.keys().values().stream()
                .filter(Rules.Grant::mayWatch)
                .map(grant -> requireNonNull(grant.key()))
                .toList();
    }

    /** The present rules of the key with this name, for what the operator runs on its behalf. */
    public Viewer viewerOf(String name) {
        Rules now = rules;
        return now.keys().values().stream()
                .filter(grant -> name.equals(grant.key()))
                .findFirst()
                .map(now::viewer)
                .orElseThrow(() -> new Problem(
                        Problem.Code.UNAUTHORIZED,
                        "The access file no longer has the key " + Problem.quote(name) + "."));
    }

    Rules rules() {
        return rules;
    }

    /** Takes a change once two calls in a row have seen it, because half a file can be valid and hide less. */
    synchronized void reload() {
        try {
            Version now = version();
            unreadable = false;
            boolean settled = now.equals(lastSeen);
            lastSeen = now;
            if (settled && !now.equals(judged)) {
                judge(now);
            }
        } catch (KedgeException e) {
            if (!unreadable) {
                keep(e);
            }
            unreadable = true;
        }
    }

    private void judge(Version settled) {
        judged = settled;
        try {
            Rules read = parse();
            if (version().equals(settled)) {
                rules = read;
                LOG.info("Reloaded the access file {}", path);
            }
        } catch (KedgeException e) {
            keep(e);
        }
    }

    private static void keep(KedgeException failure) {
        LOG.error("{} The last good rules stay in force.", failure.getMessage());
    }

    private Rules parse() {
        try (InputStream in = Files.newInputStream(path)) {
            return RulesReader.read(in);
        } catch (Yaml.Mistake mistake) {
            throw new KedgeException("The access file " + path + " is wrong on " + mistake.getMessage(), mistake);
        } catch (IOException e) {
            throw cannotRead(e);
        } catch (OutOfMemoryError e) {
            throw new KedgeException(
                    "The access file " + path + " does not fit the heap. Give Java more, as with JAVA_OPTS=-Xmx1g.", e);
        } catch (RuntimeException e) {
            // Thrown on, it would end the reloading in silence.
            throw new KedgeException(
                    "Cannot load the access file " + path + " (" + e.getClass().getSimpleName() + ").", e);
        }
    }

    private Version version() {
        try {
            if (Files.size(path) > MAX_BYTES) {
                throw new KedgeException("The access file " + path + " is over " + (MAX_BYTES >> 20)
                        + " MB. Use an authorizer for that many rules.");
            }
            if (!Files.isRegularFile(path)) {
                return new Version(Map.of(), Hash.of(new byte[0])); // A pipe can be read only once.
            }
            try (InputStream in = Files.newInputStream(path)) {
                return new Version(
                        Files.readAttributes(path, "unix:size,lastModifiedTime,ctime,fileKey"),
                        Hash.of(in.readNBytes(COMPARED_BYTES)));
            }
        } catch (IOException e) {
            throw cannotRead(e);
        }
    }

    private KedgeException cannotRead(IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "it does not exist"
                : e instanceof AccessDeniedException ? "permission is denied" : String.valueOf(e.getMessage());
        return new KedgeException("Cannot read the access file " + path + ": " + cause + ". Check --access.", e);
    }
}
