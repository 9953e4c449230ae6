package dev.kedge.api.blockfrost;

import dev.kedge.api.node.NodeSettings;
import java.util.List;
import java.util.stream.Stream;

/** The routes that share Blockfrost's one wildcard, for tests outside this package. */
public final class BlockfrostPaths {
    private BlockfrostPaths() {}

    public static List<String> all() {
        return Stream.concat(
                        BlockfrostApi.ENDPOINTS.stream().map(Endpoint::path),
                        new NodeEndpoints(null, NodeSettings.NONE, null)
                                .all().stream().map(NodeEndpoints.NodeEndpoint::path))
                .map(path -> BlockfrostApi.MOUNT.path() + path)
                .toList();
    }
}
