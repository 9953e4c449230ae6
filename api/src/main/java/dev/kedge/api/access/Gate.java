package dev.kedge.api.access;

import dev.kedge.api.http.Admission;
import dev.kedge.cardano.Hash;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Admits requests by their key and their rate, under the rules of the moment. */
public final class Gate implements Admission, AutoCloseable {
    private static final long RELOAD_MILLIS = 250;
    private static final Pattern BEARER = Pattern.compile("(?i)\\s*Bearer +(\\S+)\\s*");

    private final @Nullable AccessFile file;
    private final TrustedProxies proxies;
    private final RateLimits limits = new RateLimits();
    private final ScheduledExecutorService reloader = Executors.newSingleThreadScheduledExecutor();

    /** With no file, it admits everyone to everything. */
    @SuppressWarnings("FutureReturnValueIgnored") // It reports its own failures.
    public Gate(@Nullable AccessFile file, TrustedProxies proxies) {
        this.file = file;
        this.proxies = proxies;
        if (file != null) {
            reloader.scheduleWithFixedDelay(file::reload, RELOAD_MILLIS, RELOAD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    /** A 401 or a 429 if it may not come in. A wrong key is never taken for none. */
    @Override
    public Supplier<Viewer> admit(Sender sender) {
        return admitWith(sender.authorization(), sender.address());
    }

    @Override
    public Sender identify(Request request, @Nullable String keyHeader) {
        HttpFields headers = request.getHeaders();
        String authorization =
                authorization(headers.get("Authorization"), keyHeader == null ? null : headers.get(keyHeader));
        String address = proxies.caller(Request.getRemoteAddr(request), headers.getValuesList("X-Forwarded-For"));
        String key = nameOfKey(authorization);
        return new Sender(
                authorization, address, key != null ? "key " + key : "address " + RateLimits.network(address));
    }

    Supplier<Viewer> admitWith(@Nullable String authorization, String address) {
        AccessFile access = file;
        if (access == null) {
            return () -> Viewer.UNRESTRICTED;
        }
        Hash key = authorization == null ? null : hashOfKey(authorization);
        limits.take(grant(access.rules(), key), address);
        return () -> {
            Rules now = access.rules();
            return now.viewer(grant(now, key));
        };
    }

    @Override
    public void close() {
        reloader.shutdown();
    }

    private static @Nullable String authorization(@Nullable String header, @Nullable String bareKey) {
        // JavaScript's fetch spells out a header whose value was left undefined.
        boolean hasBare = bareKey != null && !bareKey.isBlank() && !bareKey.equals("undefined");
        return header == null && hasBare ? "Bearer " + bareKey : header;
    }

    /** Null unless the rules know the key. */
    private @Nullable String nameOfKey(@Nullable String authorization) {
        AccessFile access = file;
        if (access == null || authorization == null) {
            return null;
        }
        Matcher bearer = BEARER.matcher(authorization);
        return bearer.matches()
                ? access.rules()
                        .grantFor(ApiKey.sha256(bearer.group(1)))
                        .map(Rules.Grant::key)
                        .orElse(null)
                : null;
    }

    private static Hash hashOfKey(String authorization) {
        Matcher bearer = BEARER.matcher(authorization);
        if (!bearer.matches()) {
            throw new Problem(
                    Problem.Code.UNAUTHORIZED,
                    "The Authorization header is not of the form `Bearer <key>`. Send it that way.");
        }
        return ApiKey.sha256(bearer.group(1));
    }

    private static Rules.Grant grant(Rules rules, @Nullable Hash key) {
        return rules.grantFor(key)
                .orElseThrow(
                        () -> new Problem(
                                Problem.Code.UNAUTHORIZED,
                                key == null
                                        ? "This server needs an API key. Send it as `Authorization: Bearer <key>`."
                                        : "The API key is not known here. Send the key itself, whole, and not its hash; or ask the operator for a new one."));
    }
}
