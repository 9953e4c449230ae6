package dev.kedge.query.params;

import dev.kedge.query.Problem;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request's parameters as values. Each is parsed once, when first asked for. */
public final class Query {
    private final Map<String, List<String>> texts;
    private final Param.Chain chain;
    private final IdentityHashMap<Param<?>, List<?>> parsed = new IdentityHashMap<>();

    Query(Map<String, List<String>> texts, Param.Chain chain) {
        this.texts = texts;
        this.chain = chain;
    }

    /** Copies the request, with this value for one parameter. */
    public Query with(Param<?> param, String value) {
        return new Query(new Arguments(texts).with(param, value).values(), chain);
    }

    public boolean has(Param<?> param) {
        return texts.containsKey(param.name());
    }

    public <T> Optional<T> get(Param<T> param) {
        return all(param).stream().findFirst();
    }

    /** Refuses a request that gives both. */
    public void rejectBoth(Param<?> one, Param<?> other) {
        if (has(one) && has(other)) {
            throw Problem.invalid("`" + one.name() + "` and `" + other.name() + "` exclude each other. Leave one out.");
        }
    }

    /** Each value once; empty if the parameter was left out. */
    @SuppressWarnings("unchecked") // The list was made by this very parameter.
    public <T> List<T> all(Param<T> param) {
        return (List<T>) parsed.computeIfAbsent(
                param,
                unparsed -> texts.getOrDefault(param.name(), List.of()).stream()
                        .flatMap(text -> parse(param, text).stream())
                        .distinct()
                        .toList());
    }

    private <T> List<T> parse(Param<T> param, String text) {
        try {
            return param.parser().apply(text, chain);
        } catch (IllegalArgumentException e) {
            throw Problem.invalid("`" + param.name() + "` cannot be " + Problem.quote(text) + ". " + e.getMessage());
        }
    }
}
