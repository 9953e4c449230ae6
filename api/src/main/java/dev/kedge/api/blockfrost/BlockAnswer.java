package dev.kedge.api.blockfrost;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.BlockSummary;
import dev.kedge.store.blocks.LinkRow;
import dev.kedge.store.read.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A block as Blockfrost gives it. Genesis and Byron's boundary blocks have no height and no slot. */
record BlockAnswer(
        long time,
        @Nullable Long height,
        String hash,
        @Nullable Long slot,
        @Nullable Long epoch,
        @Nullable Long epochSlot,
        String slotLeader,
        long size,
        int txCount,
        @Nullable String output,
        @Nullable String fees,
        @Nullable String blockVrf,
        @Nullable String opCert,
        @Nullable String opCertCounter,
        @Nullable String previousBlock,
        @Nullable String nextBlock,
        long confirmations) {
    private static final int LEADER_HEX_DIGITS = 16;

    /** Who made a block, and the other fields that only its header tells. */
    private record Making(
            String leader,
            long size,
            @Nullable String vrfKey,
            @Nullable String operationalKey,
            @Nullable String counter) {}

    static List<BlockAnswer> of(Call call, List<LinkRow> links) {
        Snapshot snapshot = call.snapshot();
        List<Long> slots = links.stream()
                .filter(link -> !link.isBoundary())
                .map(LinkRow::slot)
                .toList();
        Map<Long, BlockRow> blocks = BlockRow.at(snapshot, slots);
        Supplier<Map<Long, BlockSummary>> askedSummaries = BlockSummary.later(snapshot, List.copyOf(blocks.values()));
        Supplier<Map<Long, Production>> askedHeaders = BlockSummary.productionsLater(snapshot, slots);
        Map<Hash, String> successors = successors(call, links);
        Map<Long, BlockSummary> summaries = askedSummaries.get();
        Map<Long, Production> headers = askedHeaders.get();
        Timeline timeline = snapshot.network().timeline();
        return links.stream()
                .map(link -> {
                    boolean genesis = link.slot() == Point.GENESIS_SLOT;
                    boolean numbered = !genesis && !link.isBoundary();
                    BlockRow block = link.isBoundary() ? null : blocks.get(link.slot());
                    BlockSummary summary = block == null ? null : summaries.get(link.slot());
                    Making making = making(call, link, block, summary, headers.get(link.slot()));
                    BlockSummary sums = block == null || block.transactionCount() == 0 ? null : summary;
                    long epoch = timeline.epochOf(link.slot());
                    return new BlockAnswer(
                            call.secondsAt(link.slot()),
                            numbered ? link.height() : null,
                            link.hash().hex(),
                            numbered ? link.slot() : null,
                            genesis ? null : epoch,
                            numbered ? link.slot() - timeline.firstSlotOf(epoch) : null,
                            making.leader(),
                            making.size(),
                            block == null ? 0 : block.transactionCount(),
                            sums == null ? null : Spellings.decimal(sums.output()),
                            sums == null ? null : Spellings.decimal(sums.fees()),
                            making.vrfKey(),
                            making.operationalKey(),
                            making.counter(),
                            genesis ? null : parentOf(call, link).hex(),
                            successors.get(link.hash()),
                            // Blockfrost counts genesis as height 0.
                            Math.max(0, call.until().height()) - Math.max(0, link.height()));
                })
                .toList();
    }

    /** The first block of a network with no Byron blocks names no parent. */
    private static Hash parentOf(Call call, LinkRow link) {
        return Objects.requireNonNullElse(
                link.previous(), call.snapshot().network().genesisHash());
    }

    private static Map<Hash, String> successors(Call call, List<LinkRow> links) {
        Map<Hash, String> successors = new HashMap<>();
        links.stream()
                .filter(link -> link.slot() > Point.GENESIS_SLOT)
                .forEach(
                        link -> successors.put(parentOf(call, link), link.hash().hex()));
        links.stream()
                .filter(link -> !successors.containsKey(link.hash()))
                .forEach(link -> LinkRow.all(call.snapshot())
                        .scan(call.upToUntil().past(link.key(), Direction.ASCENDING), Direction.ASCENDING, 1)
                        .rows()
                        .forEach(next -> successors.put(link.hash(), next.hash().hex())));
        return successors;
    }

    private static Making making(
            Call call,
            LinkRow link,
            @Nullable BlockRow block,
            @Nullable BlockSummary summary,
            @Nullable Production header) {
        if (link.slot() == Point.GENESIS_SLOT) {
            return new Making("Genesis slot leader", 0, null, null, null);
        }
        if (link.size() != null) {
            return new Making("Epoch boundary slot leader", link.size(), null, null, null);
        }
        if (block == null || summary == null || header == null) {
            throw Refusal.cannotKnow(
                    "This block was stored by a version of Kedge that kept no headers. Give `kedge import` the same files again to fill them in.");
        }
        String issuer = header.issuer().hashHex().substring(0, LEADER_HEX_DIGITS);
        if (header.vrfKey() == null || header.operationalKey() == null) {
            return new Making("ByronGenesis-" + issuer, header.bodySize(), null, null, null);
        }
        return new Making(
                leader(call, header.issuer(), summary, issuer),
                header.bodySize(),
                Bech32.encode(header.vrfKey(), "vrf_vk"),
                Hex.of(header.operationalKey()),
                Long.toUnsignedString(header.counter()));
    }

    private static String leader(Call call, Credential issuer, BlockSummary summary, String shortHash) {
        if (call.snapshot().scope().conceals(issuer)) {
            return "Hidden slot leader";
        }
        // Its registration may be older than the index.
        if (summary.producer() == null
                && PublicNetwork.withGenesis(call.snapshot().network().genesisHash())
                        .isEmpty()) {
            call.coverage().requireWholePast();
        }
        return Objects.requireNonNullElse(
                Spellings.of(summary.producer(), CredentialSpelling.Role.POOL), "ShelleyGenesis-" + shortHash);
    }
}
