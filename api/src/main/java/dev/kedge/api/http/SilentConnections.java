package dev.kedge.api.http;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.AbstractConnector;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Server;

/**
 * During a stop, ends the connections that wait for their client to send, since each would hold the stop up. Jetty's own limit for that
 * holds for every connection alike, so it would also cut off an answer that was slow to make or is slow to be taken.
 */
final class SilentConnections implements AutoCloseable {
    private static final long SILENCE_MILLIS = 300;
    private static final long BETWEEN_CHECKS_MILLIS = 50;

    private final ScheduledExecutorService checks = Executors.newSingleThreadScheduledExecutor();

    private SilentConnections() {}

    @SuppressWarnings("FutureReturnValueIgnored") // Closing ends the checks.
    static SilentConnections startEnding(Server server) {
        SilentConnections silent = new SilentConnections();
        for (Connector connector : server.getConnectors()) {
            ((AbstractConnector) connector).setShutdownIdleTimeout(connector.getIdleTimeout());
            silent.checks.scheduleWithFixedDelay(
                    () -> setIdleLimits(connector), 0, BETWEEN_CHECKS_MILLIS, TimeUnit.MILLISECONDS);
        }
        return silent;
    }

    @Override
    public void close() {
        checks.shutdown();
    }

    private static void setIdleLimits(Connector connector) {
        for (EndPoint connection : connector.getConnectedEndPoints()) {
            boolean awaitsItsClient = connection.isFillInterested();
            connection.setIdleTimeout(awaitsItsClient ? SILENCE_MILLIS : connector.getIdleTimeout());
        }
    }
}
