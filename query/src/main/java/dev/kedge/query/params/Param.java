package dev.kedge.query.params;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Network;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A parameter, stated once for parsing and for the API's description.
 *
 * @param schema the JSON Schema of one value
 * @param parser gives what one typed value stands for, or throws an {@link IllegalArgumentException} that says what
 *     it should be
 */
public record Param<T>(
        String name,
        String description,
        Map<String, Object> schema,
        boolean repeatable,
        BiFunction<String, Chain, List<T>> parser) {

    /** The facts of the chain that a value's meaning can depend on. */
    public record Chain(Network network, Predicate<Address> accepts) {}

    /** A parameter whose wrong values are answered with "it must be", followed by {@code expected}. */
    public static <T> Param<T> text(
            String name, String description, String example, String expected, Function<String, Optional<T>> parser) {
        return new Param<>(
                name,
                description,
                Map.of("type", "string", "examples", List.of(example)),
                false,
                (text, chain) -> List.of(parser.apply(text.strip()).orElseThrow(() -> mustBe(expected))));
    }

    public Param<T> withoutExample() {
        return new Param<>(name, description, Map.of("type", "string"), repeatable, parser);
    }

    public static Param<Long> number(String name, String description, long least, long most) {
        return new Param<>(
                name,
                description,
                Map.of("type", "integer", "minimum", least, "maximum", most),
                false,
                (text, chain) -> List.of(whole(text)
                        .filter(value -> value.bitLength() < Long.SIZE)
                        .map(BigInteger::longValue)
                        .filter(value -> value >= least && value <= most)
                        .orElseThrow(() -> mustBe("a whole number from " + least + " to " + most))));
    }

    /** A number up to 2^64-1, which JSON can only carry exactly as a string. */
    public static Param<BigInteger> unsigned(String name, String description, String example) {
        return text(
                name,
                description,
                example,
                "a whole number from 0 to 18446744073709551615",
                text -> whole(text).filter(value -> value.signum() >= 0 && value.bitLength() <= Long.SIZE));
    }

    public static Param<Boolean> flag(String name, String description) {
        Param<String> word = choice(name, description, List.of("true", "false"));
        return new Param<>(
                name,
                description,
                Map.of("type", "boolean"),
                false,
                (text, chain) -> List.of(word.parser.apply(text, chain).contains("true")));
    }

    public static Param<String> choice(String name, String description, List<String> choices) {
        return new Param<>(
                name,
                description,
                Map.of("type", "string", "enum", choices),
                false,
                (text, chain) -> List.of(choices.stream()
                        .filter(text.strip()::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> mustBe("one of " + String.join(", ", choices)))));
    }

    public static IllegalArgumentException mustBe(String expected) {
        return new IllegalArgumentException("It must be " + expected + ".");
    }

    /** Adds a sentence to what is said of a wrong value, for a mistake that other APIs teach. */
    public Param<T> advising(String advice) {
        return new Param<>(name, description, schema, repeatable, (text, chain) -> {
            try {
                return parser.apply(text, chain);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(e.getMessage() + " " + advice, e);
            }
        });
    }

    /** Lets it be repeated, or given with commas between its values. */
    public Param<T> repeated() {
        return new Param<>(name, description, schema, true, parser);
    }

    private static Optional<BigInteger> whole(String text) {
        return text.strip().matches("-?[0-9]{1,30}") ? Optional.of(new BigInteger(text.strip())) : Optional.empty();
    }
}
