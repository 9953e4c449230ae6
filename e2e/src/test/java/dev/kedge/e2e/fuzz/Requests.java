package dev.kedge.e2e.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.Problem;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.CursorCodec;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.Lineage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.paging.PageRequest;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Fuzzes query strings with their addresses and times, and cursors.  */
public final class Requests {
    private static final Origin ORIGIN =
            Origin.after(TestChain.NETWORK, TestChain.NETWORK.genesisHash(), Point.GENESIS_SLOT);
    private static final int CHECKSUM_BYTES = 4;
    private static final Map<Integer, Integer> LONGER_CHECKSUM_BY_VERSION = Map.of(1, 10, 2, 6);
    private static final CursorCodec CODEC = new CursorCodec(TestChain.NETWORK.genesisHash(), "");

    private Requests() {}

    /** Without its checksum. */
    public static byte[] someCursor() {
        ShortPoint mark = new ShortPoint(7, new byte[ShortPoint.HASH_BYTES]);
        byte[] bytes = Base64.getUrlDecoder()
                .decode(CODEC.encode(new Cursor(
                        Cursor.Kind.NEXT,
                        Cursor.Until.CHOSEN,
                        mark,
                        new Lineage(3, 4, 5),
                        mark,
                        new Edge(new RowKey(9, 1), List.of(new byte[3]), true),
                        0,
                        2)));
        return Arrays.copyOf(bytes, bytes.length - CHECKSUM_BYTES);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        ListDefinition<Snapshot, ?> list = ListRoutes.LISTS.get(1);
        unlessRefused(() -> PageRequest.of(
                list,
                RequestArguments.of(list.parameters(), RequestText.form(new String(input, UTF_8)))
                        .on(TestChain.NETWORK, TestChain.NETWORK::accepts),
                ORIGIN));
        unlessRefused(() -> RequestText.json(input));
        // With its checksum right, as anyone can make it.
        int checksum = LONGER_CHECKSUM_BY_VERSION.getOrDefault(input.length > 0 ? (int) input[0] : 0, CHECKSUM_BYTES);
        byte[] signed = ByteBuffer.allocate(input.length + checksum)
                .put(input)
                .put(Blake2b.of(checksum).add(0).add(input).finish())
                .array();
        unlessRefused(() -> CODEC.encode(
                CODEC.decode(Base64.getUrlEncoder().withoutPadding().encodeToString(signed), 1)));
    }

    private static void unlessRefused(Runnable parse) {
        try {
            parse.run();
        } catch (Problem problem) {
            if (problem.code().status() != 400) {
                throw problem;
            }
        }
    }
}
