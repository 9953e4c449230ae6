package dev.kedge.cardano.cbor;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a CBOR item must look like. Any encoding of a value fits, but no field, kind or tag beyond those named. */
@FunctionalInterface
public interface Shape {
    Shape ANY = CborReader::skip;
    Shape UNSIGNED = CborReader::unsigned;
    Shape BOOLEAN = CborReader::bool;
    Shape BYTES = CborReader::byteContent;
    Shape TEXT = CborReader::textBytes;

    /** An integer of up to 64 bits. A bignum does not fit this shape. */
    Shape INTEGER = in -> untagged(in).integer();

    /**
     * Passes over the next item.
     *
     * @throws CborException if it has another shape
     */
    void check(CborReader in);

    default Shape orNull() {
        return in -> {
            if (!in.takeNull()) {
                check(in);
            }
        };
    }

    /** The other shape where the item is of that major type, and this one elsewhere. */
    default Shape or(Major major, Shape other) {
        return in -> (in.peek() == major ? other : this).check(in);
    }

    /** Says in an error where it is. */
    default Shape at(String place) {
        return in -> {
            try {
                check(in);
            } catch (CborException e) {
                throw new CborException(place + ": " + e.getMessage());
            }
        };
    }

    static Shape refused(String reason) {
        return in -> {
            throw new CborException(reason);
        };
    }

    static Shape upTo(long largest) {
        return in -> {
            long number = in.number();
            if (number > largest) {
                throw new CborException(number + " is unknown, as is all above " + largest);
            }
        };
    }

    static Shape bytes(int size) {
        return in -> in.bytes(size);
    }

    static Shape tagged(long tag, Shape content) {
        return in -> {
            long found = in.tag();
            if (found != tag) {
                throw new CborException("tag " + found + " is unknown");
            }
            content.check(in);
        };
    }

    /** CBOR wrapped in a byte string. */
    static Shape embedded(Shape content) {
        return in -> {
            CborReader inner = in.embedded().reader();
            content.check(inner);
            if (!inner.atEnd()) {
                throw new CborException("something follows the embedded item");
            }
        };
    }

    static Shape listOf(Shape item) {
        return in -> {
            for (CborReader.Items items = enterArray(in); items.next(); ) {
                item.check(in);
            }
        };
    }

    /** An array that may have the tag of a set before it. */
    static Shape setOf(Shape item) {
        return listOf(item).or(Major.TAG, tagged(258, listOf(item)));
    }

    static Shape mapOf(Shape key, Shape value) {
        return in -> {
            for (CborReader.Items entries = in.map(); entries.next(); ) {
                key.check(in);
                value.check(in);
            }
        };
    }

    /** An array of just these items. */
    static Shape tuple(Shape... items) {
        return in -> checkRest(enterArray(in), List.of(items));
    }

    /** An array whose first item is a number that tells what the others are. */
    static Shape variants(Map<Integer, List<Shape>> byKind) {
        return in -> {
            CborReader.Items items = enterArray(in);
            int kind = items.item().smallNumber();
            List<Shape> rest = byKind.get(kind);
            if (rest == null) {
                throw new CborException("kind " + kind + " is unknown");
            }
            checkRest(items, rest);
        };
    }

    /** A map with some of these numbered fields, each once, and with all the required ones. */
    static Shape fields(Map<Integer, Shape> byKey, int... required) {
        return in -> {
            Set<Integer> seen = new HashSet<>();
            for (CborReader.Items entries = in.map(); entries.next(); ) {
                int key = in.smallNumber();
                Shape field = byKey.get(key);
                if (field == null || !seen.add(key)) {
                    throw new CborException("field " + key + (field == null ? " is unknown" : " is repeated"));
                }
                field.check(in);
            }
            for (int key : required) {
                if (!seen.contains(key)) {
                    throw new CborException("field " + key + " is missing");
                }
            }
        };
    }

    /** Unlike {@link CborReader#array}, it takes no tag. */
    static CborReader.Items enterArray(CborReader in) {
        return untagged(in).array();
    }

    /** Checks that just these items are left in an array. */
    static void checkRest(CborReader.Items items, List<Shape> rest) {
        rest.forEach(shape -> shape.check(items.item()));
        if (items.next()) {
            throw new CborException("an array has more items than are known");
        }
    }

    private static CborReader untagged(CborReader in) {
        if (in.peek() == Major.TAG) {
            throw new CborException("tag " + in.tag() + " is unknown");
        }
        return in;
    }
}
