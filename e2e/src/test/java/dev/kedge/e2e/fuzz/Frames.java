package dev.kedge.e2e.fuzz;

import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.wire.BlockFetch;
import dev.kedge.cardano.wire.ChainSync;
import dev.kedge.cardano.wire.Handshake;
import dev.kedge.cardano.wire.KeepAlive;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import dev.kedge.cardano.wire.TxSubmission;
import dev.kedge.cardano.wire.WireHeader;
import java.nio.ByteBuffer;

/** Fuzzes the multiplexer and the messages of each mini-protocol. */
public final class Frames {
    private static final BlockReader READER = new BlockReader(21_600);

    private Frames() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            Mux mux = new Mux(false);
            for (int at = 0; at < input.length; at += 701) {
                mux.feed(ByteBuffer.wrap(input, at, Math.min(701, input.length - at)));
                for (MiniProtocol protocol : MiniProtocol.values()) {
                    for (Span message = mux.poll(protocol); message != null; message = mux.poll(protocol)) {
                        decode(protocol, message);
                    }
                }
            }
        } catch (CborException | UnknownEraException refused) {
            // The node is dropped.
        }
    }

    private static void decode(MiniProtocol protocol, Span message) {
        switch (protocol) {
            case HANDSHAKE -> {
                if (Handshake.decode(message) instanceof Handshake.Accept accept) {
                    accept.magic();
                }
            }
            case CHAIN_SYNC -> {
                if (ChainSync.decode(message) instanceof ChainSync.RollForward forward) {
                    WireHeader.read(forward.content(), READER);
                }
            }
            case LOCAL_CHAIN_SYNC -> {
                if (ChainSync.decode(message) instanceof ChainSync.RollForward forward) {
                    READER.headerOf(forward.content().reader().embedded());
                }
            }
            case LOCAL_TX_SUBMISSION -> {
                if (LocalTxSubmission.decode(message) instanceof LocalTxSubmission.Reject reject) {
                    Rejection.of(reject.reason()).words();
                }
            }
            case LOCAL_STATE_QUERY -> {
                if (LocalStateQuery.decode(message) instanceof LocalStateQuery.Result result) {
                    ProtocolParameters.decode(0, result.value());
                }
            }
            case BLOCK_FETCH -> BlockFetch.decode(message);
            case TX_SUBMISSION -> TxSubmission.decode(message);
            case KEEP_ALIVE -> KeepAlive.decode(message);
        }
    }
}
