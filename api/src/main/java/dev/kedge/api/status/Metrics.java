package dev.kedge.api.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Resource;
import dev.kedge.api.http.Route;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;

/** One process's metrics, in Prometheus's format. No label holds a caller's or the chain's text. */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    public Metrics() {
        List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    public MeterRegistry registry() {
        return registry;
    }

    public Route route() {
        return Route.undescribed(
                "/metrics",
                request -> new Resource(
                        "text/plain; version=0.0.4; charset=utf-8",
                        registry.scrape().getBytes(UTF_8)));
    }
}
