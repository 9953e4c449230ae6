package dev.kedge.api.kupo;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A query string, read by Kupo's rules. */
record Parameters(Map<String, List<String>> given) {
    /** One beyond what any chain reaches means the same as the last that it can. */
    static Optional<Long> slot(String text) {
        return text.matches("\\d{1,20}")
                ? Optional.of(new BigInteger(text)
                        .min(BigInteger.valueOf(Position.MAX_SLOT))
                        .longValue())
                : Optional.empty();
    }

    static Optional<Integer> outputIndex(String text) {
        return text.matches("\\d{1,9}") ? Optional.of(Integer.parseInt(text)) : Optional.empty();
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    /** A flag has no value: {@code unspent=false} must not pass for either meaning. */
    boolean flag(String name) {
        if (given.getOrDefault(name, List.of()).stream().anyMatch(value -> !value.isEmpty())) {
            throw Problem.invalid(
                    "`" + name + "` is a flag, and takes no value. Write ?" + name + ", or leave it out.");
        }
        return has(name);
    }

    <T> Optional<T> value(String name, String expected, Function<String, Optional<T>> reader) {
        List<String> values = given.getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw Problem.invalid("`" + name + "` is given more than once. Give it once.");
        }
        return values.stream()
                .findFirst()
                .map(text -> reader.apply(text).orElseThrow(() -> KupoAnswers.malformed(name, text, expected)));
    }

    Optional<Hash> transactionId() {
        return value("transaction_id", "64 hex digits", Typed::hash);
    }
}
