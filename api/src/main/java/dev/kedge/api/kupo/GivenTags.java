package dev.kedge.api.kupo;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Viewer;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Kupo's tag is the tip's hash, which does not tell what the access rules showed. So this remembers the rules under which each was given. */
@SuppressWarnings(
        "ReferenceEquality") // Each reading of the access file makes new scopes, which can be too large to compare.
final class GivenTags {
    private static final int MOST_KEPT = 10_000;
    private static final WeakReference<Scope> SEVERAL = new WeakReference<>(null);

    private record Tag(BlockRef tip, @Nullable String key) {}

    private final Cache<Tag, WeakReference<Scope>> scopes =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).executor(Runnable::run).build();

    void note(BlockRef tip, Viewer viewer) {
        if (viewer != Viewer.UNRESTRICTED) {
            scopes.asMap()
                    .merge(
                            new Tag(tip, viewer.key()),
                            new WeakReference<>(viewer.scope()),
                            (earlier, now) -> earlier.get() == viewer.scope() ? earlier : SEVERAL);
        }
    }

    /** Whether an answer with this tip's tag is still right. An authorizer may change its mind at any time. */
    boolean holds(BlockRef tip, Viewer viewer) {
        if (viewer == Viewer.UNRESTRICTED) {
            return true;
        }
        WeakReference<Scope> given = scopes.getIfPresent(new Tag(tip, viewer.key()));
        return viewer.authorizer() == null && given != null && given.get() == viewer.scope();
    }
}
