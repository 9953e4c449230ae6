package dev.kedge.api.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.items.Json;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.LogText;
import dev.kedge.cardano.Plural;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.pool.TipWatcher;
import dev.kedge.store.webhooks.WebhookTable;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers one webhook's messages, in order and each until it is taken. It has a thread of its own, so a dead receiver holds up no other. */
final class Delivery implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);
    private static final int ID_DIGITS = 32;

    private final Webhook webhook;
    private final Feed feed;
    private final WebhookTable table;
    private final TipWatcher tip;
    private final BooleanSupplier isOurs;
    private final SignedPost post = new SignedPost();
    private @Nullable String caughtUpAt;
    private int failures;

    /** @param isOurs whether this process is the one to deliver. It may throw a {@link Problem}. */
    Delivery(Webhook webhook, Feed feed, WebhookTable table, TipWatcher tip, BooleanSupplier isOurs) {
        this.webhook = webhook;
        this.feed = feed;
        this.table = table;
        this.tip = tip;
        this.isOurs = isOurs;
    }

    @Override
    public void run() {
        try {
            while (!tip.isClosed()) {
                Optional<String> trouble = tryAStep();
                if (trouble.isPresent() && !tip.isClosed()) {
                    backOff(trouble.get());
                }
            }
        } catch (InterruptedException stopped) {
            LOG.debug("{} has stopped", webhook);
        }
    }

    private Optional<String> tryAStep() throws InterruptedException {
        try {
            if (!isOurs.getAsBoolean()) {
                Thread.sleep(BETWEEN_LOOKS.toMillis());
                return Optional.empty();
            }
            WebhookTable.Progress progress = table.read(webhook.name()).orElseThrow();
            byte[] message = progress.message();
            return message == null ? read(progress) : deliver(progress, message);
        } catch (Problem problem) {
            if (problem.code() == Problem.Code.NOT_READY) {
                Thread.sleep(BETWEEN_LOOKS.toMillis());
                return Optional.empty();
            }
            return Optional.of(String.valueOf(problem.getMessage()));
        } catch (Caller.HungUp stopping) {
            throw new InterruptedException();
        } catch (RuntimeException e) {
            LOG.error("{} has met a fault in Kedge; please report it", webhook, e);
            return Optional.of("Kedge has failed. Its log has the cause.");
        }
    }

    /** A page with rows may be the last too. Its caughtUp then comes from the next read. */
    private Optional<String> read(WebhookTable.Progress progress) throws InterruptedException {
        long seen = tip.moves();
        Feed.Step step = feed.after(progress.position(), new Ticket(Caller.OPERATOR, webhook.rules()));
        Update first = step.updates().isEmpty() ? null : step.updates().get(0);
        boolean onlyCaughtUp = step.isCaughtUp() && step.updates().size() == 1;
        if (onlyCaughtUp
                && step.position().equals(caughtUpAt)
                && step.position().equals(progress.position())
                && progress.failures() == 0) {
            awaitMove(seen);
        } else {
            table.advance(progress, step.position(), step.slot(), first == null ? new byte[0] : Json.bytes(first));
            caughtUpAt = onlyCaughtUp ? step.position() : null;
            // What kept it from reading says nothing of the receiver.
            failures = 0;
        }
        return Optional.empty();
    }

    /** The id has the step in it, since forks can bring the same message twice. */
    private Optional<String> deliver(WebhookTable.Progress progress, byte[] message) throws InterruptedException {
        Hash digest =
                Hash.of(ArrayUtils.addAll((webhook.name() + "\n" + progress.step() + "\n").getBytes(UTF_8), message));
        Optional<String> trouble = post.send(webhook, "msg_" + digest.hex().substring(0, ID_DIGITS), message);
        if (trouble.isEmpty()) {
            table.delivered(progress);
            if (failures > 0) {
                LOG.info("{} is being delivered again", webhook);
            }
            failures = 0;
        }
        return trouble;
    }

    private void awaitMove(long seen) throws InterruptedException {
        try {
            tip.moveAfter(seen, LONGEST_PAUSE.toNanos()).get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    private void backOff(String trouble) throws InterruptedException {
        failures++;
        // The log gets the 1st, 2nd, 4th and 8th failure, and so on.
        if (Integer.bitCount(failures) == 1) {
            LOG.warn("{} has failed {}. {} Trying again", webhook, Plural.of(failures, "time"), LogText.of(trouble));
        }
        try {
            table.failed(webhook.name(), trouble);
        } catch (Problem noDatabase) {
            LOG.debug("The failure could not be stored");
        }
        Thread.sleep(Math.min(LONGEST_PAUSE.toMillis(), SHORTEST_PAUSE.toMillis() << Math.min(failures - 1, 20)));
    }
}
