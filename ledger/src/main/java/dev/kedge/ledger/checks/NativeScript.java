package dev.kedge.ledger.checks;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Shape;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A multi-signature or time-lock script of Shelley to Conway, judged as the ledger's {@code evalTimelock} does. Nothing here
 * recurses, since a transaction has room for thousands of levels.
 */
public final class NativeScript {
    private sealed interface Clause {}

    private record Signature(Credential key) implements Clause {}

    private record NotBefore(BigInteger slot) implements Clause {}

    private record Before(BigInteger slot) implements Clause {}

    private record AtLeast(long required, int parts) implements Clause {}

    /** A clause whose parts are being read. It requires them all unless it states a number. */
    private static final class Compound {
        final CborReader.Items fields;
        final CborReader.Items parts;
        final OptionalLong required;
        int partsRead;

        Compound(CborReader.Items fields, OptionalLong required) {
            this.fields = fields;
            this.required = required;
            parts = Shape.enterArray(fields.item());
        }
    }

    /** Each comes after its parts, so the whole script is the last. */
    private final List<Clause> clauses;

    private NativeScript(List<Clause> clauses) {
        this.clauses = clauses;
    }

    /** Throws a {@link CborException} for what Conway's decoder refuses. */
    public static NativeScript decode(Span cbor) {
        CborReader in = cbor.reader();
        List<Clause> clauses = new ArrayList<>();
        Deque<Compound> open = new ArrayDeque<>();
        do {
            if (!open.isEmpty()) {
                open.element().partsRead++;
            }
            CborReader.Items fields = Shape.enterArray(in);
            int kind = fields.item().smallNumber();
            switch (kind) {
                case 1 -> open.push(new Compound(fields, OptionalLong.empty()));
                case 2 -> open.push(new Compound(fields, OptionalLong.of(1)));
                case 3 -> open.push(new Compound(fields, OptionalLong.of(signed64(fields.item()))));
                default -> {
                    clauses.add(condition(kind, fields.item()));
                    Shape.checkRest(fields, List.of());
                }
            }
            while (!open.isEmpty() && !open.element().parts.next()) {
                Compound ended = open.pop();
                Shape.checkRest(ended.fields, List.of());
                clauses.add(new AtLeast(ended.required.orElse(ended.partsRead), ended.partsRead));
            }
        } while (!open.isEmpty());
        return new NativeScript(clauses);
    }

    /**
     * A time lock holds if the whole validity interval is on its side, so never where that end of the interval is open.
     *
     * @param signers the keys among a transaction's witnesses, without those of Byron's kind
     */
    public boolean holds(Set<Credential> signers, @Nullable BigInteger validFrom, @Nullable BigInteger ttl) {
        Deque<Boolean> results = new ArrayDeque<>();
        for (Clause clause : clauses) {
            if (clause instanceof Signature signature) {
                results.push(signers.contains(signature.key()));
            } else if (clause instanceof NotBefore lock) {
                results.push(validFrom != null && lock.slot().compareTo(validFrom) <= 0);
            } else if (clause instanceof Before lock) {
                results.push(ttl != null && ttl.compareTo(lock.slot()) <= 0);
            } else if (clause instanceof AtLeast some) {
                int held = 0;
                for (int part = 0; part < some.parts(); part++) {
                    held += results.pop() ? 1 : 0;
                }
                results.push(held >= some.required());
            }
        }
        return results.pop();
    }

    private static Clause condition(int kind, CborReader in) {
        return switch (kind) {
            case 0 -> new Signature(Credential.key(in.bytes(Credential.HASH_SIZE)));
            case 4 -> new NotBefore(in.unsigned());
            case 5 -> new Before(in.unsigned());
            default -> throw in.error("a native script of the unknown kind " + kind);
        };
    }

    private static long signed64(CborReader in) {
        boolean bignum = in.peek() == Major.TAG;
        BigInteger number = in.integer();
        if (bignum || number.bitLength() >= Long.SIZE) {
            throw in.error("a native script's count is beyond 64 bits");
        }
        return number.longValue();
    }
}
