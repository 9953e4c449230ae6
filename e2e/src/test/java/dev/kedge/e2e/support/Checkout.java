package dev.kedge.e2e.support;

import dev.kedge.indexer.support.Programs;
import java.nio.file.Path;

/** The project's own folder. */
public final class Checkout {
    public static final Path ROOT = Path.of(System.getProperty("kedge.root"));

    private Checkout() {}

    public static void assumeNodeModules() {
        Programs.nodePackages();
    }
}
