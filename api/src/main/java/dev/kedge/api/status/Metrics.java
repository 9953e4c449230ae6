package dev.kedge.api.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Resource;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import dev.kedge.store.webhooks.WebhookLag;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One process's metrics, in Prometheus's format. */
public final class Metrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    /** The scrape under way reads its gauges from this. It is null if the index cannot answer. */
    private volatile @Nullable IndexStatus status;

    private final MultiGauge webhookLag = MultiGauge.builder("kedge.webhook.lag.blocks")
            .description("Blocks that its receiver has yet to get")
            .register(registry);
    private final MultiGauge webhookFailures = MultiGauge.builder("kedge.webhook.failures")
            .description("Failed tries in a row")
            .register(registry);

    public Metrics() {
        List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        gauge("kedge.tip.height", "Of the last block indexed", IndexStatus::height);
        gauge("kedge.tip.slot", "Of the last block indexed", IndexStatus::slot);
        gauge(
                "kedge.tip.age.seconds",
                "Since the last block's slot",
                index -> index.sync().tipAgeSeconds());
        gauge(
                "kedge.lag.blocks",
                "Behind the node's tip, as last heard",
                index -> index.sync().blocksBehind());
        gauge(
                "kedge.ledger.stopped",
                "1 after the ledger has failed a check",
                index -> index.ledger().hasStopped() ? 1L : 0L);
        Gauge.builder(
                        "kedge.ready",
                        () -> Optional.ofNullable(status)
                                        .filter(index -> index.sync().reason() == null)
                                        .isPresent()
                                ? 1
                                : 0)
                .description("1 while /health/ready is green")
                .register(registry);
    }

    public MeterRegistry registry() {
        return registry;
    }

    public Route route(Supplier<IndexStatus> now, Supplier<List<WebhookLag>> webhooks) {
        return Route.undescribed("/metrics", request -> {
            try {
                status = now.get();
                show(webhooks.get());
            } catch (Problem noDatabaseOrNoBlock) {
                status = null;
                show(List.of());
            }
            return new Resource(
                    "text/plain; version=0.0.4; charset=utf-8",
                    registry.scrape().getBytes(UTF_8));
        });
    }

    private synchronized void show(List<WebhookLag> webhooks) {
        webhookLag.register(rows(webhooks, WebhookLag::blocksBehind), true);
        webhookFailures.register(rows(webhooks, WebhookLag::failures), true);
    }

    private static List<MultiGauge.Row<?>> rows(List<WebhookLag> webhooks, Function<WebhookLag, Number> value) {
        return webhooks.stream()
                .<MultiGauge.Row<?>>map(
                        webhook -> MultiGauge.Row.of(Tags.of("name", webhook.name()), value.apply(webhook)))
                .toList();
    }

    private void gauge(String name, String description, Function<IndexStatus, @Nullable Long> value) {
        Gauge.builder(
                        name,
                        () -> Optional.ofNullable(status)
                                .map(value)
                                .map(Long::doubleValue)
                                .orElse(Double.NaN))
                .description(description)
                .register(registry);
    }
}
