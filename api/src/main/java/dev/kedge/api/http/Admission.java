package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import io.javalin.http.Context;
import java.util.function.Supplier;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may come in, and for whom it is answered. The key is in the Authorization header, or else bare in the one named. */
public interface Admission {
    /** Throws a {@link Problem} if it may not. The result gives the rules of the moment at which it is asked. */
    Supplier<Viewer> admit(Context request, @Nullable String keyHeader);

    /** Tells callers apart by what they cannot choose freely: a known key, or else their network address. It refuses nobody. */
    String nameOfCaller(Request request, @Nullable String keyHeader);

    /** The caller's network address, as far as trusted proxies tell it. */
    String addressOf(Context request);
}
