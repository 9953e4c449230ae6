package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.blockfrost.NumberedWalk.Delivered;
import dev.kedge.api.blockfrost.NumberedWalk.Progress;
import dev.kedge.api.items.Json;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Answers one request for a page as of its walk's block, and takes the walk past a fork that has undone that block. */
record NumberedPage(
        Context http, String path, Function<Call, Listing.Page> list, List<String> arguments, Paging paging) {

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Page(byte[] json, Delivered delivered) {}

    byte[] answer(Snapshots snapshots, Ticket ticket, PageRequests requests) {
        PageRequests.Request request = requests.arrive(paging.page());
        boolean answered = false;
        try {
            Optional<byte[]> json = Optional.empty();
            while (json.isEmpty()) {
                request.awaitFirstPage(ticket.caller());
                json = Retries.of(ticket.caller(), () -> snapshots.read(ticket, snapshot -> tryIn(snapshot, request)));
            }
            answered = true;
            return json.get();
        } catch (Refusal | Gap refusal) {
            // It keeps its seat, or a caller who polls a later page of something new would never see it arrive.
            answered = true;
            throw refusal;
        } finally {
            request.leave(answered);
        }
    }

    /** Empty if it must be tried again in a new snapshot. */
    private Optional<byte[]> tryIn(Snapshot snapshot, PageRequests.Request request) {
        // A seat outlasts this try, so its tip must be the true one. That trip takes along what the page needs first.
        Subjects.expect(snapshot, path, arguments);
        request.likelyBlock().ifPresent(block -> snapshot.expectBlockAt(block.slot()));
        snapshot.confirm();
        NumberedWalk walk = request.seat(snapshot.tipAtArrival()).orElse(null);
        if (walk == null) {
            return Optional.empty();
        }
        Progress progress = walk.progress();
        Call.nameBlock(progress.until(), http);
        if (!snapshot.blockAt(progress.until().slot()).equals(Optional.of(progress.until()))) {
            if (progress.endsBefore(paging.page())) {
                return Optional.of("[]".getBytes(UTF_8));
            }
            if (!request.wasKnown(progress.until())) {
                return Optional.empty();
            }
            Progress moved = pastFork(snapshot, progress).orElse(null);
            if (moved == null && !request.beginAgain(snapshot.tipAtArrival())) {
                throw Refusal.forkChangedEarlierPages();
            }
            if (moved == null || !walk.move(progress, moved)) {
                return Optional.empty();
            }
            progress = moved;
            Call.nameBlock(moved.until(), http);
        }
        Page page = read(snapshot, paging.page(), progress);
        return walk.deliver(paging.page(), progress.until(), page.delivered())
                ? Optional.of(page.json())
                : Optional.empty();
    }

    /** The same walk as of a block of the new chain, if there is one as of which the pages that the caller has are right. */
    private Optional<Progress> pastFork(Snapshot snapshot, Progress undone) {
        if (undone.whole() && undone.pages().isEmpty()) {
            return Optional.of(Progress.none(snapshot.tipAtArrival()));
        }
        BlockRef fork = new Anchors(snapshot).status(undone.until().hash()).fork();
        if (fork != null && undone.restsOn() <= fork.slot()) {
            return Optional.of(undone.asOf(fork));
        }
        return Stream.of(snapshot.tipAtArrival(), fork)
                .filter(Objects::nonNull)
                .distinct()
                .flatMap(block -> withTheSamePagesAsOf(block, snapshot, undone).stream())
                .findFirst();
    }

    /** A fork that changes a list often leaves its first pages alone, as when it only takes the newest row. */
    private Optional<Progress> withTheSamePagesAsOf(BlockRef block, Snapshot snapshot, Progress undone) {
        if (!undone.whole()) {
            return Optional.empty();
        }
        Progress again = Progress.none(block);
        try {
            for (Map.Entry<Integer, Delivered> had : undone.pages().entrySet()) {
                Delivered now = read(snapshot, had.getKey(), again).delivered();
                if (!now.digest().equals(had.getValue().digest())) {
                    return Optional.empty();
                }
                again = again.with(had.getKey(), now);
            }
        } catch (Refusal | Gap subjectIsGone) {
            return Optional.empty();
        }
        return Optional.of(again);
    }

    private Page read(Snapshot snapshot, int number, Progress earlier) {
        Listing.Page page = list.apply(new Call(snapshot, arguments, paging.at(number), earlier));
        byte[] json = Json.inSnakeCase(page.items());
        boolean isShort = page.items().size() < paging.count();
        // Nothing more is read of a list that ends on its first page, which saves the query for what that rests on.
        long restsOn =
                number == 1 && isShort ? earlier.until().slot() : page.restsOn().getAsLong();
        return new Page(json, new Delivered(page.end(), isShort, restsOn, Hash.of(json)));
    }
}
