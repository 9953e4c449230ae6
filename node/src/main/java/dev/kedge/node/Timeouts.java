package dev.kedge.node;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * How long a node may take.
 *
 * @param reply to connect, to shake hands, and to answer chain-sync when it has the answer
 * @param segment to finish a segment that it has begun
 * @param fetch for each block-fetch message, and for a keep-alive response
 * @param nextBlock to announce a block, once the client is at the tip
 */
public record Timeouts(
        Duration reply, Duration segment, Duration fetch, Duration nextBlock, Duration betweenKeepAlives) {

    /** The specification draws the wait for the next block from 601 to 911 seconds. */
    public static Timeouts standard() {
        return new Timeouts(
                Duration.ofSeconds(10),
                Duration.ofSeconds(30),
                Duration.ofSeconds(60),
                Duration.ofSeconds(ThreadLocalRandom.current().nextInt(601, 912)),
                Duration.ofSeconds(10));
    }
}
