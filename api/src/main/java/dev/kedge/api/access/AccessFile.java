package dev.kedge.api.access;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The access file's last good rules. It compares contents, so it also notices a file that is renamed or linked into place. */
public final class AccessFile {
    private static final Logger LOG = LoggerFactory.getLogger(AccessFile.class);
    private static final int MAX_BYTES = 64 << 20;

    private final Path path;
    private volatile Rules rules;
    private byte[] judged;
    private byte[] lastSeen;
    private boolean unreadable;

    private AccessFile(Path path) {
        this.path = path;
        judged = content();
        lastSeen = judged;
        rules = parse(judged);
    }

    /** A {@link KedgeException} with the line and the cause if the file is wrong. */
    public static AccessFile read(Path path) {
        return new AccessFile(path);
    }

    Rules rules() {
        return rules;
    }

    /** Takes a change once two calls in a row have seen it, because half a file can be valid and hide less. */
    synchronized void reload() {
        byte[] now;
        try {
            now = content();
            unreadable = false;
        } catch (KedgeException e) {
            if (!unreadable) {
                keep(e);
            }
            unreadable = true;
            return;
        }
        boolean settled = Arrays.equals(now, lastSeen);
        lastSeen = now;
        if (settled && !Arrays.equals(now, judged)) {
            judged = now;
            try {
                rules = parse(now);
                LOG.info("Reloaded the access file {}", path);
            } catch (KedgeException e) {
                keep(e);
            } catch (RuntimeException | OutOfMemoryError e) {
                // Thrown on, it would end the reloading in silence.
                keep(new KedgeException("Cannot load the access file " + path + " ("
                        + e.getClass().getSimpleName() + ")."));
            }
        }
    }

    private static void keep(KedgeException failure) {
        LOG.error("{} The last good rules stay in force.", failure.getMessage());
    }

    private Rules parse(byte[] content) {
        try {
            return RulesReader.read(content);
        } catch (Yaml.Mistake mistake) {
            throw new KedgeException("The access file " + path + " is wrong on " + mistake.getMessage(), mistake);
        }
    }

    private byte[] content() {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] content = in.readNBytes(MAX_BYTES + 1);
            if (content.length > MAX_BYTES) {
                throw new KedgeException("The access file " + path + " is over " + (MAX_BYTES >> 20)
                        + " MB. Use an authorizer for that many rules.");
            }
            return content;
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? "it does not exist"
                    : e instanceof AccessDeniedException ? "permission is denied" : String.valueOf(e.getMessage());
            throw new KedgeException("Cannot read the access file " + path + ": " + cause + ". Check --access.", e);
        }
    }
}
