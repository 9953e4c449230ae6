package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockItem;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Optional;

/** One block. */
final class BlockRoute {
    private BlockRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/blocks/{block}",
                "A block, by its hash or height",
                List.of(Filters.BLOCK),
                BlockItem.class,
                BlockRoute::block);
    }

    static Route latest(SingleRoutes route) {
        return route.get(
                "/v1/blocks/latest",
                "The tip's block, or the one some confirmations below it",
                List.of(PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                BlockItem.class,
                (snapshot, query) -> BlockItem.ifVisible(snapshot, new Anchors(snapshot).asOf(query))
                        .orElseThrow(() -> SingleRoutes.notFound("latest block", snapshot)));
    }

    private static BlockItem block(Snapshot snapshot, Query query) {
        BlockName name = query.get(Filters.BLOCK).orElseThrow();
        return snapshot.blocks()
                .named(name)
                .flatMap(block -> BlockItem.ifVisible(snapshot, block))
                .orElseThrow(() -> notFound(snapshot, name));
    }

    // A Byron block's `previous` can be a boundary block.
    private static Problem notFound(Snapshot snapshot, BlockName name) {
        return Optional.ofNullable(name.hash())
                .flatMap(hash -> snapshot.blocks().beforeBoundary(hash))
                .map(before -> new Problem(
                        Problem.Code.NOT_FOUND,
                        "That is one of Byron's epoch boundary blocks, which hold nothing. Ask for the block before it, at height "
                                + before.height() + "."))
                .orElseGet(() -> SingleRoutes.notFound("block " + name, snapshot));
    }
}
