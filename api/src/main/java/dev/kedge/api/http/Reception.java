package dev.kedge.api.http;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import io.javalin.http.Context;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * The first handler that a request meets. It normalises the path, tells who the caller is, and gives each a share of the server's threads. A request keeps its
 * turn while its body is read and its answer written, so a slow client uses up only its own share.
 */
public final class Reception extends Handler.Wrapper {
    private static final String CALLER = "kedge.caller";
    private static final String SENDER = "kedge.sender";
    private static final String TURNED_AWAY = "kedge.turnedAway";

    /** These and the turns for health leave a few of Jetty's 250 threads for turning requests away. */
    private static final int TURNS = 192;

    private static final int TURNS_FOR_HEALTH = 32;
    private static final Duration LONGEST_STALL = Duration.ofSeconds(1);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
    private static final Pattern LIVENESS = Pattern.compile("/health/live/?");
    private static final Pattern HEALTH = Pattern.compile(".*/(health(/\\w+)?|metrics)/?");

    private final Admission admission;
    private final List<Mount> mounts;
    private final HangUps hangUps;
    private final RequestLimiter forRequests = new RequestLimiter(TURNS, LONGEST_STALL, LONGEST_WAIT);
    /** Health and metrics have turns of their own, so that they answer during an overload. */
    private final RequestLimiter forHealth = new RequestLimiter(TURNS_FOR_HEALTH, LONGEST_STALL, LONGEST_WAIT);

    Reception(Admission admission, List<Mount> mounts, HangUps hangUps) {
        this.admission = admission;
        this.mounts = mounts;
        this.hangUps = hangUps;
    }

    public static Admission.Sender senderOf(Context request) {
        return requireNonNull(request.attribute(SENDER));
    }

    static Caller callerOf(Context request) {
        return requireNonNull(request.attribute(CALLER));
    }

    /** A request that got no turn still goes to its route, so that the error has the form of its API. */
    static void requireTurn(Context request) {
        if (request.attribute(TURNED_AWAY) != null) {
            throw new Problem(
                    Problem.Code.OVERLOADED,
                    "Your share of the requests under way is taken. Try again shortly; cursors stay good.");
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Every outcome of the wait ends in an answer.
    public boolean handle(Request asSent, Response response, Callback callback) {
        Optional<Mount> mount = Mount.of(mounts, asSent.getHttpURI().getPath());
        Request request = mount.map(api -> api.normalised(asSent)).orElse(asSent);
        String path = String.valueOf(request.getHttpURI().getPath()).toLowerCase(Locale.ROOT);
        EndPoint connection = request.getConnectionMetaData().getConnection().getEndPoint();
        Admission.Sender sender =
                admission.identify(request, mount.map(Mount::keyHeader).orElse(null));
        Caller caller = hangUps.callerAt((SocketChannel) connection.getTransport(), sender.name());
        request.setAttribute(SENDER, sender);
        request.setAttribute(CALLER, caller);
        if (LIVENESS.matcher(path).matches()) {
            passOn(request, response, callback);
            return true;
        }
        CompletableFuture<Optional<RequestLimiter.Turn>> wait =
                (HEALTH.matcher(path).matches() ? forHealth : forRequests).enter(caller);
        if (wait.isDone() && !wait.isCompletedExceptionally()) {
            serve(request, response, callback, wait.join());
        } else {
            wait.whenComplete((turn, hungUp) -> {
                if (hungUp == null) {
                    serveLater(request, response, callback, turn);
                } else {
                    connection.close();
                    callback.failed(new EofException("The caller has hung up"));
                }
            });
        }
        return true;
    }

    private void serveLater(Request request, Response response, Callback callback, Optional<RequestLimiter.Turn> turn) {
        try {
            getServer().getThreadPool().execute(() -> serve(request, response, callback, turn));
        } catch (RejectedExecutionException stopped) {
            turn.ifPresent(RequestLimiter.Turn::close);
            callback.failed(stopped);
        }
    }

    private void serve(Request request, Response response, Callback callback, Optional<RequestLimiter.Turn> turn) {
        if (turn.isEmpty()) {
            request.setAttribute(TURNED_AWAY, true);
        }
        try {
            passOn(request, response, callback);
        } finally {
            turn.ifPresent(RequestLimiter.Turn::close);
        }
    }

    private void passOn(Request request, Response response, Callback callback) {
        try {
            if (!super.handle(request, response, callback)) {
                Response.writeError(request, response, callback, HttpStatus.NOT_FOUND_404);
            }
        } catch (Exception | Error failure) {
            callback.failed(failure);
        }
    }
}
