package dev.kedge.api.demo;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kedge.api.http.HttpServer;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.Quantity;
import dev.kedge.cardano.Hash;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.transactions.TxPositions;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes under /demo, which only the demo has. */
public record DemoRoutes(DemoControls chain, Snapshots snapshots) {
    private static final int MOST_BLOCKS = 10_000;
    private static final int MOST_EPOCHS = 100;
    private static final long ALL_LOVELACE = 45_000_000_000_000_000L;
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(50);

    @Doc("A payment from the demo's faucet.")
    record Funding(
            String address,
            @Quantity String lovelace,

            @Doc("From policy and name in hex to a quantity. They are minted for it.") @Nullable
            Map<String, @Quantity String> assets) {}

    @Doc("Blocks to add. The first takes what is pending.")
    record NewBlocks(@Doc("Default: 1.") @Nullable Integer count) {}

    @Doc("The last blocks are replaced with as many empty ones.")
    record Fork(
            @Doc("Default: 1.") @Nullable Integer depth,

            @Doc("Whether their transactions are gone for good, and not pending again.") @Nullable
            Boolean drop) {}

    @Doc("How far the chain's clock is to move: give one of the two.")
    record Advance(@Nullable Long slots, @Nullable Integer epochs) {}

    @Doc("It has no fields.")
    record Reset() {}

    @Doc("Where a control has left the chain.")
    record DemoState(
            BlockReference tip,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Doc("The payment, after a funding.") @Nullable
            String tx) {}

    public List<Route> all() {
        return List.of(
                route("fund", "Pay an address, in a new block", Funding.class, this::fund),
                manual(
                        "blocks",
                        "Add blocks",
                        NewBlocks.class,
                        (manual, body) -> manual.addBlocks(countIn(body, "count"))),
                manual(
                        "fork",
                        "Replace the last blocks",
                        Fork.class,
                        (manual, body) -> manual.fork(countIn(body, "depth"), body.flag("drop"))),
                manual("advance", "Move the chain's clock", Advance.class, DemoRoutes::advance),
                manual("reset", "Go back to the start", Reset.class, (manual, body) -> manual.reset()));
    }

    private static int countIn(DemoBody body, String field) {
        return body.has(field) ? (int) body.positive(field, MOST_BLOCKS) : 1;
    }

    private static void advance(DemoControls.Manual chain, DemoBody body) {
        if (body.has("slots") == body.has("epochs")) {
            throw DemoBody.wrong("Give either `slots` or `epochs`.");
        }
        if (body.has("slots")) {
            chain.advanceSlots(body.positive("slots", Integer.MAX_VALUE));
        } else {
            chain.advanceEpochs((int) body.positive("epochs", MOST_EPOCHS));
        }
    }

    private DemoState fund(DemoBody body) {
        Hash tx = chain.fund(body.address(), body.positive("lovelace", ALL_LOVELACE), body.assets());
        for (long start = System.nanoTime();
                System.nanoTime() - start < LONGEST_WAIT.toNanos();
                LockSupport.parkNanos(BETWEEN_LOOKS.toNanos())) {
            Optional<BlockReference> tip = snapshots.readUnfinished(
                    snapshot -> TxPositions.of(snapshot, List.of(tx)).isEmpty()
                            ? Optional.empty()
                            : Optional.of(BlockReference.of(snapshot, snapshot.tip())));
            if (tip.isPresent()) {
                return new DemoState(tip.get(), tx.hex());
            }
        }
        throw new Problem(
                Problem.Code.TIMEOUT,
                "The index does not show payment " + tx + ". Look for it there before you ask for another.");
    }

    private Route manual(
            String name,
            String summary,
            Class<? extends Record> shape,
            BiConsumer<DemoControls.Manual, DemoBody> move) {
        return route(name, summary, shape, body -> {
            if (!(chain instanceof DemoControls.Manual manual)) {
                throw new Problem(
                        Problem.Code.NOT_FOUND,
                        "This demo makes its own blocks and forks. To drive it, start it with --manual.");
            }
            move.accept(manual, body);
            return snapshots.readUnfinished(
                    snapshot -> new DemoState(BlockReference.of(snapshot, snapshot.tip()), null));
        });
    }

    private static Route route(
            String name, String summary, Class<? extends Record> shape, Function<DemoBody, DemoState> answer) {
        return new Route(
                HandlerType.POST,
                HttpServer.OWN_ORIGIN_ALONE + name,
                new Route.Description(
                        "Demo", summary, List.of(), shape, 200, List.of(DemoState.class), Route.Errors.PROBLEMS),
                (request, ticket) -> {
                    requireAllowed(request, ticket);
                    return answer.apply(DemoBody.of(request, shape));
                });
    }

    private static void requireAllowed(Context request, Ticket ticket) {
        String origin = request.header("Origin");
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"))) {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "A page of another origin may not drive the demo. Call it from your test's own process.");
        }
        if (!ticket.viewer().maySubmit()) {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "This caller may not drive the demo. The operator can allow it with `submit: true` in the access rules.");
        }
    }
}
