package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import java.util.function.Supplier;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Decides who has sent a request, whether it may come in, and by which rules it is answered. */
public interface Admission {
    /**
     * Who has sent a request.
     *
     * @param authorization the Authorization header, or what a bare key stands for; null if there is neither
     * @param address the network address, as far as trusted proxies tell it
     * @param name the {@link Caller}'s name. It comes from what a sender cannot choose freely: a known key, or else the address.
     */
    record Sender(@Nullable String authorization, String address, String name) {}

    /** Refuses nobody. The key is in the Authorization header, or else bare in the header that is named. */
    Sender identify(Request request, @Nullable String keyHeader);

    /** Throws a {@link Problem} if the sender may not come in. The result gives the rules of the moment at which it is asked. */
    Supplier<Viewer> admit(Sender sender);
}
