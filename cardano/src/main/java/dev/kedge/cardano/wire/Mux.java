package dev.kedge.cardano.wire;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One side of the multiplexer, with no socket: it frames messages into segments, and joins the other side's segments
 * into messages. A peer that breaks the framing or a size limit causes a {@link CborException}.
 */
public final class Mux {
    /** The most that a caller should feed between two polls. */
    public static final int READ_BYTES = 128 * 1024;

    private static final int HEADER_BYTES = 8;
    private static final int SEGMENT_BYTES = 12_288;
    private static final int FROM_RESPONDER = 0x8000;
    /** Room beyond one message: for the replies to pipelined requests, and one read. */
    private static final int BACKLOG_BYTES = 462_000 + READ_BYTES;

    private static final class Ingress {
        final MiniProtocol protocol;
        byte[] bytes = new byte[1024];
        int start;
        int end;

        Ingress(MiniProtocol protocol) {
            this.protocol = protocol;
        }
    }

    private final boolean responder;
    private final Map<MiniProtocol, Ingress> ingress = new EnumMap<>(MiniProtocol.class);
    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    private @Nullable Ingress receiving;
    private int segmentLeft;

    /** The side that opened the connection is the initiator, and the other the responder. */
    public Mux(boolean responder) {
        this.responder = responder;
    }

    /** Frames one message, or several of one protocol. Safe from any thread. */
    public ByteBuffer frame(MiniProtocol protocol, byte[] messages) {
        ByteBuffer out = ByteBuffer.allocate(messages.length + HEADER_BYTES * (messages.length / SEGMENT_BYTES + 1));
        for (int at = 0; at < messages.length; at += SEGMENT_BYTES) {
            int length = Math.min(SEGMENT_BYTES, messages.length - at);
            out.putInt((int) (System.nanoTime() / 1_000))
                    .putShort((short) (protocol.number() | (responder ? FROM_RESPONDER : 0)))
                    .putShort((short) length)
                    .put(messages, at, length);
        }
        return out.flip();
    }

    /** Takes all of what was read, wherever it starts and ends. */
    public void feed(ByteBuffer read) {
        while (read.hasRemaining()) {
            if (receiving != null && segmentLeft > 0) {
                int length = Math.min(segmentLeft, read.remaining());
                append(receiving, read, length);
                segmentLeft -= length;
            } else if (!header.put(read.get()).hasRemaining()) {
                int id = header.getShort(4) & 0xffff;
                if (((id & FROM_RESPONDER) != 0) == responder) {
                    throw new CborException("a segment sent in the wrong direction");
                }
                receiving = ingress.computeIfAbsent(MiniProtocol.ofNumber(id & ~FROM_RESPONDER), Ingress::new);
                segmentLeft = header.getShort(6) & 0xffff;
                header.clear();
            }
        }
    }

    /** Whether a segment has begun and not ended. */
    public boolean isInSegment() {
        return segmentLeft > 0 || header.position() > 0;
    }

    /** The protocol's next whole message, if it has arrived. */
    public @Nullable Span poll(MiniProtocol protocol) {
        Ingress in = ingress.get(protocol);
        if (in == null || in.start == in.end) {
            return null;
        }
        try {
            Span message = new Span(in.bytes, in.start, Math.min(in.end, in.start + protocol.maxMessageBytes()))
                    .reader()
                    .span();
            in.start = message.end();
            return Span.of(message.copy());
        } catch (CborException.Truncated incomplete) {
            if (in.end - in.start >= protocol.maxMessageBytes()) {
                throw new CborException(
                        "a " + protocol + " message of more than " + protocol.maxMessageBytes() + " bytes");
            }
            return null;
        }
    }

    private static void append(Ingress in, ByteBuffer read, int length) {
        int kept = in.end - in.start;
        if (kept + length > in.protocol.maxMessageBytes() + BACKLOG_BYTES) {
            throw new CborException("more " + in.protocol + " data than was asked for");
        }
        if (in.end + length > in.bytes.length) {
            byte[] next = 2 * (kept + length) > in.bytes.length ? new byte[2 * (kept + length)] : in.bytes;
            System.arraycopy(in.bytes, in.start, next, 0, kept);
            in.bytes = next;
            in.start = 0;
            in.end = kept;
        }
        read.get(in.bytes, in.end, length);
        in.end += length;
    }
}
