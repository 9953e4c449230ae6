package dev.kedge.api.http;

import dev.kedge.query.Problem;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** A query string for the APIs that pass over the parameters that they do not know, as Blockfrost and Kupo do. */
public record QueryString(Map<String, List<String>> given) {
    public static QueryString of(Context request) {
        return new QueryString(RequestText.form(Objects.toString(request.queryString(), "")));
    }

    public boolean has(String name) {
        return given.containsKey(name);
    }

    /** A flag has no value: {@code unspent=false} must not pass for either meaning. */
    public boolean flag(String name) {
        if (given.getOrDefault(name, List.of()).stream().anyMatch(value -> !value.isEmpty())) {
            throw Problem.invalid(
                    "`" + name + "` is a flag, and takes no value. Write ?" + name + ", or leave it out.");
        }
        return has(name);
    }

    /** Empty if the parameter is left out. A text that the reader makes nothing of is refused: "It must be" {@code expected}. */
    public <T> Optional<T> value(String name, String expected, Function<String, Optional<T>> reader) {
        List<String> values = given.getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw Problem.invalid("`" + name + "` is given more than once. Give it once.");
        }
        return values.stream()
                .findFirst()
                .map(text -> reader.apply(text).orElseThrow(() -> RequestText.malformed(name, text, expected)));
    }
}
