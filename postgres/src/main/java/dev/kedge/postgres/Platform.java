package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A system and processor that PostgreSQL is built for. A package holds the PostgreSQL of one of them. */
enum Platform {
    LINUX_AMD64("/postgres-linux-x86_64.txz", "lib64/ld-linux-x86-64.so.2"),
    LINUX_ARM64V8("/postgres-linux-arm_64.txz", "lib/ld-linux-aarch64.so.1"),
    DARWIN_AMD64("/postgres-darwin-x86_64.txz", null),
    DARWIN_ARM64V8("/postgres-darwin-arm_64.txz", null);

    private static final String OWN_SERVER = "name a PostgreSQL server with --db-url.";

    private final String archive;
    private final @Nullable String glibcLoader;

    Platform(String archive, @Nullable String glibcLoader) {
        this.archive = archive;
        this.glibcLoader = glibcLoader;
    }

    static Platform ofThisJava() {
        return of(System.getProperty("os.name", ""), System.getProperty("os.arch", ""));
    }

    static Platform of(String os, String arch) {
        return switch (os + " " + arch) {
            case "Linux amd64" -> LINUX_AMD64;
            case "Linux aarch64" -> LINUX_ARM64V8;
            case "Mac OS X x86_64", "Mac OS X amd64" -> DARWIN_AMD64;
            case "Mac OS X aarch64" -> DARWIN_ARM64V8;
            default ->
                throw new KedgeException("Kedge has no embedded PostgreSQL for " + os + " on " + arch
                        + ". Use Linux or macOS on x86-64 or arm64, or " + OWN_SERVER);
        };
    }

    /** PostgreSQL's programs, as a tar packed by xz. */
    InputStream openArchive() {
        InputStream programs = Platform.class.getResourceAsStream(archive);
        if (programs == null) {
            throw new KedgeException("This package holds " + bundled() + ", but Java is running on " + this
                    + ". Install the package for " + this + " (mvn package -DskipTests -Dkedge.platform=" + this
                    + " builds it), or " + OWN_SERVER);
        }
        return programs;
    }

    /** Without its loader a program fails with "No such file or directory", as if it were itself missing. */
    void requireLoader(Path fileSystemRoot) {
        if (glibcLoader != null && !Files.exists(fileSystemRoot.resolve(glibcLoader))) {
            throw new KedgeException("The embedded PostgreSQL needs glibc, and this system has no /" + glibcLoader
                    + ". Use a Linux with glibc, such as Debian rather than Alpine, or " + OWN_SERVER);
        }
    }

    private static String bundled() {
        return Arrays.stream(values())
                .filter(platform -> Platform.class.getResource(platform.archive) != null)
                .map(platform -> "PostgreSQL for " + platform)
                .findFirst()
                .orElse("no PostgreSQL");
    }

    /** Spells the platform as a package's name does. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
