package dev.kedge.api.v1;

import dev.kedge.api.http.Query;
import dev.kedge.api.http.Route;
import dev.kedge.api.store.Snapshot;
import dev.kedge.api.store.Snapshots;
import java.util.List;

/** One block. */
final class BlockRoute {
    private BlockRoute() {}

    static Route of(Snapshots snapshots) {
        return Route.get(
                "/v1/blocks/{block}",
                SingleRoutes.TAG,
                "A block, by its hash or height",
                List.of(BlockName.PARAM),
                BlockList.BlockItem.class,
                SingleRoutes.reading(snapshots, BlockRoute::block));
    }

    private static BlockList.BlockItem block(Snapshot snapshot, Query query) {
        BlockName name = query.get(BlockName.PARAM).orElseThrow();
        return name.find(snapshot)
                .flatMap(block -> BlockList.visible(snapshot, block))
                .orElseThrow(() -> SingleRoutes.notFound("block " + name, snapshot));
    }
}
