package dev.kedge.ledger.checks;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Voter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the rules that a transaction breaks, each as a node would write it. */
public final class Failures {
    private static final int SET_TAG = 258;

    private final List<byte[]> all = new ArrayList<>();

    public List<byte[]> all() {
        return List.copyOf(all);
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** The refusal that a node would send for them. */
    public Rejection rejection() {
        CborWriter reason =
                new CborWriter().array(1).array(2).number(Era.CONWAY.number()).array(all.size());
        all.forEach(reason::raw);
        return Rejection.of(Span.of(reason.toBytes()));
    }

    /** A node's mempool may refuse in words of its own. */
    public void inWords(String reason) {
        add(ConwayRule.MEMPOOL, reason);
    }

    /** Each field is written by its type. A {@link Span} is CBOR already, and an {@link Optional} is an array of one item or none. */
    void add(ConwayRule rule, Object... fields) {
        CborWriter out = new CborWriter();
        List<Integer> path = rule.path();
        for (int depth = 0; depth < path.size(); depth++) {
            out.array(depth < path.size() - 1 ? 2 : 1 + fields.length).number(path.get(depth));
        }
        Stream.of(fields).forEach(field -> write(field, out));
        all.add(out.toBytes());
    }

    /** For a rule whose one field lists what is wrong. */
    void addUnlessEmpty(ConwayRule rule, Collection<?> wrong) {
        if (!wrong.isEmpty()) {
            add(rule, wrong);
        }
    }

    void addUnlessEmpty(ConwayRule rule, Map<?, ?> wrong) {
        if (!wrong.isEmpty()) {
            add(rule, wrong);
        }
    }

    /** The ledger names a key or a script by its bare hash wherever only one of the two can stand. */
    static Set<BareHash> hashes(Collection<Credential> credentials) {
        return credentials.stream().map(BareHash::new).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    record BareHash(Credential credential) {}

    private static void write(Object value, CborWriter out) {
        if (value instanceof Number number) {
            out.number(new BigInteger(number.toString()));
        } else if (value instanceof Boolean flag) {
            out.bool(flag);
        } else if (value instanceof String text) {
            out.text(text);
        } else if (value instanceof Span cbor) {
            out.raw(cbor);
        } else if (value instanceof Credential credential) {
            out.raw(credential.cbor());
        } else if (value instanceof BareHash bare) {
            out.bytes(bare.credential.hash());
        } else if (value instanceof Bytes bytes) {
            out.bytes(bytes);
        } else if (value instanceof byte[] bytes) {
            out.bytes(bytes);
        } else if (value instanceof LedgerValue amount) {
            amount.write(out);
        } else if (value instanceof Map<?, ?> map) {
            out.map(map.size());
            map.forEach((key, item) -> List.of(key, item).forEach(part -> write(part, out)));
        } else {
            Collection<?> items = itemsOf(value);
            (value instanceof Set<?> ? out.tag(SET_TAG) : out).array(items.size());
            items.forEach(item -> write(item, out));
        }
    }

    private static Collection<?> itemsOf(Object value) {
        if (value instanceof OutputRef ref) {
            return List.of(ref.tx(), ref.index());
        } else if (value instanceof ActionId action) {
            return List.of(action.tx(), action.index());
        } else if (value instanceof Voter voter) {
            return List.of(voter.kind(), voter.credential().hash());
        }
        return value instanceof Optional<?> maybe ? maybe.stream().toList() : (Collection<?>) value;
    }
}
