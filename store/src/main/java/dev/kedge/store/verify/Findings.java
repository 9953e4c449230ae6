package dev.kedge.store.verify;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Adds up what each step finds of each invariant. */
final class Findings {
    private final Map<String, Verifier.Check> byInvariant = new LinkedHashMap<>();

    void add(Verifier.Check check) {
        byInvariant.merge(check.invariant(), check, Verifier.Check::then);
    }

    /** They are in the order in which they were first checked. */
    List<Verifier.Check> all() {
        return List.copyOf(byInvariant.values());
    }
}
