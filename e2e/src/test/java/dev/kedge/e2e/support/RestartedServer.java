package dev.kedge.e2e.support;

import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.indexer.support.Ports;

/** A real API that a test stops, and starts again on the same port. */
public final class RestartedServer implements AutoCloseable {
    private final int port = Ports.free();
    private Api api;

    public String base() {
        return "http://127.0.0.1:" + port;
    }

    /** Stops it first, if it is running. */
    public synchronized void start(TestIndex index) {
        close();
        api = new Api(
                index.url,
                TestSettings.of(port, Api.DEFAULT_SCAN_BUDGET, TestIndex.CONNECTIONS, HealthThresholds.DEFAULT, null));
    }

    @Override
    public synchronized void close() {
        if (api != null) {
            api.close();
            api = null;
        }
    }
}
