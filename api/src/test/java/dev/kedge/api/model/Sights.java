package dev.kedge.api.model;

import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One seed's keys, drawn from what its chain names, with their access files and their authorizer. */
final class Sights implements AutoCloseable {
    static final String FLAKY = "authorizer-fails";
    static final List<String> NAMES = List.of(
            "scope-hides-none",
            "scope-hides-some",
            "scope-allows-some",
            "scope-allows-and-hides",
            "scope-hides-99",
            "scope-hides-all",
            "authorizer-hides-none",
            "authorizer-hides-some",
            "authorizer-hides-99",
            "authorizer-hides-all",
            "authorizer-and-scope",
            FLAKY);

    private final Dice dice;
    private final List<ModelTx> history;
    private final TestAuthorizer authorizer = new TestAuthorizer();
    private final List<Sight> all;
    private int drawn;

    Sights(long seed, ForkingChain chain) {
        dice = new Dice(-seed);
        history = chain.tip().history();
        all = NAMES.stream().map(this::sight).toList();
        TestAuthorizer.Behaviour honest = TestAuthorizer.allowing(
                (question, item) -> all.get(NAMES.indexOf(question.get("key").asText()))
                        .authorizes(question.get("list").asText(), item));
        List<TestAuthorizer.Behaviour> faults = List.of(
                TestAuthorizer.saying(500, "{}"),
                TestAuthorizer.saying(200, "{\"allow\": []}"),
                (question, exchange) -> {});
        authorizer.does((question, exchange) -> (question.get("key").asText().equals(FLAKY) && dice.chance(0.25)
                        ? dice.among(faults)
                        : honest)
                .answer(question, exchange));
    }

    /** Each in turn. */
    Sight next() {
        return all.get(drawn++ % all.size());
    }

    /** The access file of the server that this key is for. */
    String rules(Sight sight) {
        return "keys:\n" + all.stream().map(Sight::rule).collect(Collectors.joining())
                + (sight.hiddenPercent() == null ? "" : authorizer.rule(20_000));
    }

    @Override
    public void close() {
        authorizer.close();
    }

    private Sight sight(String name) {
        Map<String, Set<Bytes>> nothing = Map.of("policies", Set.of(), "assets", Set.of(), "credentials", Set.of());
        return switch (name) {
            case "scope-hides-none" -> new Sight(name, Map.of(), nothing, null);
            case "scope-hides-some" -> new Sight(name, Map.of(), some(3), null);
            case "scope-allows-some" ->
                new Sight(name, Map.of("policies", policies(), "credentials", credentials(6)), Map.of(), null);
            case "scope-allows-and-hides" -> new Sight(name, some(20), some(2), null);
            case "scope-hides-99" ->
                new Sight(name, Map.of("assets", assets(1), "credentials", Set.of(rarestCredential())), Map.of(), null);
            case "scope-hides-all" -> new Sight(name, nothing, Map.of(), null);
            case "authorizer-hides-none" -> new Sight(name, Map.of(), Map.of(), 0);
            case "authorizer-hides-99" -> new Sight(name, Map.of(), Map.of(), 99);
            case "authorizer-hides-all" -> new Sight(name, Map.of(), Map.of(), 100);
            case "authorizer-and-scope" -> new Sight(name, Map.of(), some(2), 20);
            default -> new Sight(name, Map.of(), Map.of(), 40);
        };
    }

    private Map<String, Set<Bytes>> some(int count) {
        return Map.of("policies", policies(), "assets", assets(count), "credentials", credentials(count));
    }

    private Set<Bytes> policies() {
        return any(1, tx -> tx.minted.keySet().stream().map(AssetId::policy).toList());
    }

    private Set<Bytes> assets(int count) {
        return any(count, tx -> tx.minted.keySet());
    }

    private Set<Bytes> credentials(int count) {
        return any(count, ModelTx::credentials);
    }

    private Credential rarestCredential() {
        List<Credential> named =
                history.stream().flatMap(tx -> tx.credentials().stream()).toList();
        return named.stream()
                .min(Comparator.comparing(credential -> Collections.frequency(named, credential)))
                .orElseThrow();
    }

    private Set<Bytes> any(int count, Function<ModelTx, Collection<? extends Bytes>> named) {
        return dice
                .<Bytes>shuffled(history.stream()
                        .flatMap(tx -> named.apply(tx).stream())
                        .distinct()
                        .toList())
                .stream()
                .limit(count)
                .collect(Collectors.toSet());
    }
}
