package dev.kedge.client;

import java.time.Instant;

/**
 * A run of requests that failed for a reason that passes: the server is away, busy, or behind the follower's position.
 *
 * @param error the latest failure
 * @param since when the first one came
 * @param failures how many requests have failed
 */
public record Outage(KedgeApiException error, Instant since, long failures) {}
