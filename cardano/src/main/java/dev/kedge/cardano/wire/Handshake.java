package dev.kedge.cardano.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The messages that agree on a version and a network. */
public sealed interface Handshake {
    /** Version 16 is left out: drafts of the specification disagree on its parameters, and it adds nothing to following. */
    List<Long> NODE_TO_NODE = List.of(14L, 15L);
    /** Versions 16 to 23, with bit 15 set. */
    List<Long> NODE_TO_CLIENT =
            LongStream.rangeClosed(0x8000 + 16, 0x8000 + 23).boxed().toList();

    byte[] encode();

    /** Each version with its parameters, which start with the network's magic. */
    record Propose(SortedMap<Long, Span> versions) implements Handshake {
        /** Proposes as a peer that only dials out, shares no peers and is not merely querying. */
        public static Propose nodeToNode(long magic) {
            return of(
                    NODE_TO_NODE,
                    new CborWriter().array(4).number(magic).bool(true).number(0).bool(false));
        }

        public static Propose nodeToClient(long magic) {
            return of(NODE_TO_CLIENT, new CborWriter().array(2).number(magic).bool(false));
        }

        private static Propose of(List<Long> numbers, CborWriter parameters) {
            SortedMap<Long, Span> versions = new TreeMap<>();
            numbers.forEach(number -> versions.put(number, Span.of(parameters.toBytes())));
            return new Propose(versions);
        }

        @Override
        public byte[] encode() {
            CborWriter out = new CborWriter().array(2).number(0).map(versions.size());
            versions.forEach((version, parameters) -> out.number(version).raw(parameters));
            return out.toBytes();
        }
    }

    record Accept(long version, Span parameters) implements Handshake {
        public long magic() {
            CborReader in = parameters.reader();
            return in.peek() == Major.ARRAY ? in.array().item().number() : in.number();
        }

        @Override
        public byte[] encode() {
            return new CborWriter()
                    .array(3)
                    .number(1)
                    .number(version)
                    .raw(parameters)
                    .toBytes();
        }
    }

    record NoCommonVersion(List<Long> known) implements Handshake {
        @Override
        public byte[] encode() {
            CborWriter out =
                    new CborWriter().array(2).number(2).array(2).number(0).array(known.size());
            known.forEach(out::number);
            return out.toBytes();
        }
    }

    /** This is how a node of another network answers. */
    record Refuse(long version, String reason) implements Handshake {
        @Override
        public byte[] encode() {
            return new CborWriter()
                    .array(2)
                    .number(2)
                    .array(3)
                    .number(2)
                    .number(version)
                    .text(reason)
                    .toBytes();
        }
    }

    static Handshake decode(Span message) {
        CborReader in = message.reader();
        CborReader.Items fields = in.array();
        return switch (fields.item().smallNumber()) {
            case 0 -> {
                SortedMap<Long, Span> versions = new TreeMap<>();
                for (CborReader.Items entries = fields.item().map(); entries.next(); ) {
                    versions.put(in.number(), in.span());
                }
                yield new Propose(versions);
            }
            case 1 -> new Accept(fields.item().number(), fields.item().span());
            case 2 -> {
                CborReader.Items reason = fields.item().array();
                yield reason.item().number() == 0
                        ? new NoCommonVersion(reason.item().list(CborReader::number))
                        : new Refuse(
                                reason.item().number(), new String(reason.item().textBytes(), UTF_8));
            }
            default -> throw in.error("an unknown handshake message");
        };
    }
}
