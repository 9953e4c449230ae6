package dev.kedge.api.node;

import dev.kedge.node.NodeAddress;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Whom a server can ask for what no block tells.
 *
 * @param timeout for all that one request asks of either
 */
public record NodeSettings(
        NodeAddress.@Nullable Local socket, @Nullable URI ogmios, Duration timeout) {
    /** Below the 30 seconds that SDKs wait for an answer. */
    public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(15);

    public static final NodeSettings NONE = new NodeSettings(null, null, DEFAULT_TIMEOUT);
}
