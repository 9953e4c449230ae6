package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import io.javalin.http.Context;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Checks what a request gave against the parameters that its route declares. */
public final class RequestArguments {
    public static final int MAX_VALUES = 1_000;

    private RequestArguments() {}

    public static Arguments of(List<Param<?>> declared, Context request) {
        return of(declared, RequestText.parameters(request));
    }

    public static Arguments of(List<Param<?>> declared, Map<String, List<String>> given) {
        Map<String, List<String>> values = new HashMap<>();
        given.forEach((name, texts) -> {
            Param<?> param = declared.stream()
                    .filter(known -> known.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> UnknownParameter.of(name, declared));
            // A null that stands where addresses were meant must not list the whole chain.
            if (texts != null || param.repeatable()) {
                values.put(name, checked(param, Objects.requireNonNullElse(texts, List.of())));
            }
        });
        return new Arguments(values);
    }

    private static List<String> checked(Param<?> param, List<String> texts) {
        // Before they are split, which takes many times their size.
        long count = texts.size()
                + texts.stream()
                        .flatMapToInt(String::chars)
                        .filter(c -> c == ',')
                        .count();
        if (param.repeatable() && count > MAX_VALUES) {
            throw Problem.invalid("`" + param.name() + "` has " + count + " values, and the most is " + MAX_VALUES
                    + ". Split the query.");
        }
        List<String> values = param.repeatable()
                ? texts.stream()
                        .flatMap(text -> Arrays.stream(text.split(",", -1)))
                        .toList()
                : texts;
        // An empty filter must never turn into no filter, which lists everything.
        if (values.isEmpty() || values.stream().anyMatch(String::isBlank)) {
            throw new Problem(
                    param.name().equals("cursor") ? Problem.Code.INVALID_CURSOR : Problem.Code.INVALID_PARAMETER,
                    "`" + param.name() + "` is empty. Give it a value, or leave it out.");
        }
        if (!param.repeatable() && values.size() > 1) {
            throw Problem.invalid("`" + param.name() + "` was given " + values.size() + " times. Give it once.");
        }
        return values;
    }
}
