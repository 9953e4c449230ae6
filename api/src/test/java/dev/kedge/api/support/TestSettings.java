package dev.kedge.api.support;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.kedge.api.Api;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.access.TrustedProxies;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.cardano.contract.ProjectedNftEvent;

/** The settings of an API on loopback, with no proxy before it. */
public final class TestSettings {
    /** On this clock no walk through Blockfrost's pages ends because the machine was slow to ask for the next. */
    public static final Ticker STOPPED_CLOCK = () -> 0;

    private TestSettings() {}

    public static Api.Settings with(TokenRegistry registry) {
        return new Api.Settings(
                "127.0.0.1",
                0,
                Api.DEFAULT_SCAN_BUDGET,
                2,
                HealthThresholds.DEFAULT,
                null,
                TrustedProxies.NONE,
                NodeSettings.NONE,
                ProjectedNftEvent.USUAL_SCRIPT,
                registry);
    }

    public static Api.Settings of(
            int port, int scanBudget, int connections, HealthThresholds thresholds, AccessFile access) {
        return of(port, scanBudget, connections, thresholds, access, NodeSettings.NONE);
    }

    public static Api.Settings of(
            int port,
            int scanBudget,
            int connections,
            HealthThresholds thresholds,
            AccessFile access,
            NodeSettings node) {
        return new Api.Settings(
                "127.0.0.1",
                port,
                scanBudget,
                connections,
                thresholds,
                access,
                TrustedProxies.NONE,
                node,
                ProjectedNftEvent.USUAL_SCRIPT,
                TokenRegistry.NONE);
    }
}
