package dev.kedge.ledger.checks;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Script;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tells whether a node could decode a Plutus script, from its flat encoding in the Plutus Core specification. Nothing here recurses,
 * since a transaction has room for thousands of levels.
 */
final class PlutusProgram {
    private static final int INTEGER = 0;
    private static final int BYTES = 1;
    private static final int STRING = 2;
    private static final int UNIT = 3;
    private static final int BOOLEAN = 4;
    private static final int LIST = 5;
    private static final int PAIR = 6;
    private static final int APPLY = 7;
    private static final int DATA = 8;
    private static final int ARRAY = 12;
    private static final int VALUE = 13;

    /** No constant has this type. */
    private static final int TERM = -1;

    private static final int FROM_11_MOST_TYPE_TAGS = 32;
    private static final int FROM_11_MOST_FIELDS = 1_024;

    /** Something that is still to be read. A list may have {@code room} more items. */
    private record Part(int type, List<Part> arguments, int room) {
        static Part of(int type, Part... arguments) {
            return new Part(type, List.of(arguments), Integer.MAX_VALUE);
        }
    }

    private static final Part A_TERM = Part.of(TERM);
    private static final Part A_VALUE = Part.of(
            LIST, Part.of(PAIR, Part.of(BYTES), Part.of(LIST, Part.of(PAIR, Part.of(BYTES), Part.of(INTEGER)))));

    private final byte[] flat;
    private final Script.Language language;
    private final long protocol;
    private final Deque<Part> wanted = new ArrayDeque<>();
    private int bitsRead;
    private boolean hasSums;

    private PlutusProgram(byte[] flat, Script.Language language, long protocol) {
        this.flat = flat;
        this.language = language;
        this.protocol = protocol;
    }

    /** The first two languages allow anything after the byte string that holds the program. */
    static boolean isWellFormed(Script script, long protocol) {
        return Span.of(script.content().copy())
                .tryRead(in -> {
                    new PlutusProgram(in.bytes(), script.language(), protocol).read();
                    return in.atEnd() || script.language() != Script.Language.PLUTUS_V3;
                })
                .orElse(false);
    }

    private void read() {
        int major = natural();
        int minor = natural();
        natural();
        hasSums = major > 1 || (major == 1 && minor >= 1);
        for (wanted.push(A_TERM); !wanted.isEmpty(); ) {
            read(wanted.pop());
        }
        padding();
        require(bitsRead == flat.length * Byte.SIZE);
    }

    private void read(Part part) {
        require(part.arguments.size() == (part.type == PAIR ? 2 : part.type == LIST || part.type == ARRAY ? 1 : 0));
        switch (part.type) {
            case TERM -> term();
            case INTEGER -> natural();
            case BYTES, STRING, DATA -> bytes();
            case UNIT -> {}
            case BOOLEAN -> bits(1);
            case PAIR -> next(part.arguments.get(0), part.arguments.get(1));
            case VALUE -> wanted.push(A_VALUE);
            case LIST, ARRAY -> {
                if (bits(1) == 1) {
                    require(part.room > 0);
                    next(part.arguments.get(0), new Part(part.type, part.arguments, part.room - 1));
                }
            }
            default -> require(false);
        }
    }

    /** The tags are, in order: variable, delay, lambda, application, constant, force, error, builtin, constructor and case. */
    private void term() {
        int tag = bits(4);
        require(tag < (hasSums ? 10 : 8));
        switch (tag) {
            case 0 -> natural();
            case 1, 2, 5 -> wanted.push(A_TERM);
            case 3 -> next(A_TERM, A_TERM);
            case 4 -> wanted.push(typeOfConstant());
            case 7 -> require(hasBuiltin(bits(7)));
            case 8 -> {
                natural();
                wanted.push(new Part(LIST, List.of(A_TERM), protocol >= 11 ? FROM_11_MOST_FIELDS : Integer.MAX_VALUE));
            }
            case 9 -> next(A_TERM, Part.of(LIST, A_TERM));
            default -> {}
        }
    }

    /** A type is a list of tags, with each application before its two operands, so it is built from the end. */
    private Part typeOfConstant() {
        Deque<Integer> tags = new ArrayDeque<>();
        while (bits(1) == 1) {
            tags.push(bits(4));
        }
        require(protocol < 11 || tags.size() <= FROM_11_MOST_TYPE_TAGS);
        Deque<Part> types = new ArrayDeque<>();
        for (int tag : tags) {
            if (tag == APPLY) {
                require(types.size() >= 2 && types.element().arguments.size() < 2);
                Part operator = types.pop();
                types.push(Part.of(
                        operator.type,
                        Stream.concat(operator.arguments.stream(), Stream.of(types.pop()))
                                .toArray(Part[]::new)));
            } else {
                types.push(Part.of(tag));
            }
        }
        require(types.size() == 1);
        return types.pop();
    }

    /** Builtins are numbered in the order in which they came, and version 11 gave all of them to every language. */
    private boolean hasBuiltin(int number) {
        if (protocol >= 11) {
            return number <= 100;
        }
        return switch (language) {
            case PLUTUS_V1 -> number <= 50;
            case PLUTUS_V2 -> number <= 53 || (protocol >= 10 && (number == 73 || number == 74));
            default -> number <= (protocol >= 10 ? 86 : 74);
        };
    }

    private void next(Part first, Part second) {
        wanted.push(second);
        wanted.push(first);
    }

    /** Returns its lowest seven bits, or 127 if it has more, which is enough to compare versions. */
    private int natural() {
        int lowest = bits(Byte.SIZE);
        for (int group = lowest; group >= 0x80; ) {
            group = bits(Byte.SIZE);
        }
        return Math.min(lowest, 0x7f);
    }

    private void bytes() {
        padding();
        for (int chunk = bits(Byte.SIZE); chunk > 0; chunk = bits(Byte.SIZE)) {
            bitsRead += chunk * Byte.SIZE;
        }
    }

    /** Zeros and a one, up to the end of a byte. */
    private void padding() {
        while (bits(1) == 0) {
            require(bitsRead < flat.length * Byte.SIZE);
        }
        require(bitsRead % Byte.SIZE == 0);
    }

    private int bits(int count) {
        require(bitsRead + count <= flat.length * Byte.SIZE);
        int value = 0;
        for (int end = bitsRead + count; bitsRead < end; bitsRead++) {
            value = value << 1 | (flat[bitsRead / Byte.SIZE] >> (7 - bitsRead % Byte.SIZE) & 1);
        }
        return value;
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new CborException("a Plutus script is no program of its language");
        }
    }
}
