package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.access.ApiKey;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one key may see, as the contract words it. Its name is also the key.
 *
 * @param allow by policies, assets and credentials; so is {@code hide}
 * @param hiddenPercent by the authorizer; null on a server without one
 * @param matching of the index that it asks
 */
record Sight(
        String name,
        Map<String, Set<Bytes>> allow,
        Map<String, Set<Bytes>> hide,
        Integer hiddenPercent,
        Matching matching) {
    static final Sight NO_RULES = new Sight("no-rules", Map.of(), Map.of(), null);

    Sight(String name, Map<String, Set<Bytes>> allow, Map<String, Set<Bytes>> hide, Integer hiddenPercent) {
        this(name, allow, hide, hiddenPercent, Matching.NONE);
    }

    static Sight withoutRules(Matching matching) {
        return new Sight(NO_RULES.name, Map.of(), Map.of(), null, matching);
    }

    boolean shows(Row row) {
        JsonNode item = row.item();
        boolean inScope = switch (row.list()) {
            case BLOCKS, EPOCHS -> true;
            // A proposal's payee can allow a transaction, but cannot hide it.
            case TRANSACTIONS, PROPOSALS ->
                shows(Stream.concat(
                                row.tx().credentials().stream(),
                                row.tx().payees().stream().filter(payee -> !conceals(payee)))
                        .toList());
            case ADDRESSES, UTXOS -> shows(addressOf(item));
            case MOVEMENTS -> shows(addressOf(item.get("output")));
            case HOLDINGS -> shows(addressOf(item)) && shows(assetOf(item));
            case CREDENTIALS, VOTES, DREPS ->
                shows(Owner.parse(item.get("credential").asText()).orElseThrow().credentials());
            case CERTIFICATES ->
                shows(row.tx().certificates().get(item.get("index").asInt()).credentials());
            case ASSETS, MINTS -> shows(assetOf(item));
            case STAKES, REWARDS -> shows(credentialsOf(Stream.of(item.get("account"))));
            case POOLS ->
                shows(credentialsOf(Stream.of(
                                List.of(item.get("pool")),
                                item.findValues("rewardAddress"),
                                item.findValues("owners").stream()
                                        .flatMap(JsonNode::valueStream)
                                        .toList())
                        .flatMap(List::stream)));
        };
        return inScope && (hiddenPercent == null || authorizes(row.list().word(), item));
    }

    /** The list's name counts, so that an authorizer that is told the wrong one answers wrongly. */
    boolean authorizes(String list, JsonNode item) {
        String others = Stream.of("voter", "account", "epoch", "vrfKeyHash", "drep")
                .map(field -> item.path(field).asText())
                .collect(Collectors.joining());
        int lot = TestAuthorizer.lotOf(item)
                + TestAuthorizer.lotOf(item.path("output"))
                + Math.floorMod((list + others).hashCode(), 100);
        return lot % 100 >= hiddenPercent;
    }

    /** By the scope alone. */
    boolean shows(Address address) {
        return shows(ModelTx.parts(address));
    }

    boolean shows(AssetId asset) {
        boolean restricted = allow.containsKey("policies") || allow.containsKey("assets");
        return !names(hide, List.of(asset, asset.policy()))
                && (!restricted || names(allow, List.of(asset, asset.policy())));
    }

    Row withoutHiddenEntries(Row row) {
        row.item()
                .findValues("assets")
                .forEach(assets -> ((ObjectNode) assets).properties().removeIf(entry -> !shows(asset(entry.getKey()))));
        String pool = Map.of(ListKind.BLOCKS, "producer", ListKind.STAKES, "pool", ListKind.REWARDS, "pool")
                .get(row.list());
        if (pool != null && names(hide, row.valueOf(pool))) {
            row.item().putNull(pool);
        }
        if (row.list() == ListKind.PROPOSALS) {
            dropHiddenNames(row.item());
        }
        return row;
    }

    private void dropHiddenNames(ObjectNode proposal) {
        Predicate<String> hidden =
                name -> names(hide, Owner.parse(name).orElseThrow().credentials());
        if (hidden.test(proposal.get("returnAddress").asText())) {
            proposal.remove("returnAddress");
        }
        if (proposal.get("withdrawals") instanceof ArrayNode grants) {
            grants.removeIf(grant -> hidden.test(grant.get("address").asText()));
        }
        if (proposal.get("committee") instanceof ObjectNode change) {
            change.withArrayProperty("removed").removeIf(member -> hidden.test(member.asText()));
            change.withObjectProperty("added").properties().removeIf(term -> hidden.test(term.getKey()));
        }
    }

    /** A filter on what is hidden matches nothing. */
    Question asUnderstood(Question question) {
        SortedMap<String, Set<Object>> filters = new TreeMap<>();
        question.filters()
                .forEach((filter, values) -> filters.put(
                        filter,
                        values.stream().filter(value -> !conceals(value)).collect(Collectors.toSet())));
        return question.withFilters(filters);
    }

    boolean canHide(ListKind list) {
        Set<String> governing = switch (list) {
            case BLOCKS, EPOCHS -> Set.of();
            case ASSETS, MINTS -> Set.of("policies", "assets");
            case HOLDINGS -> Set.of("policies", "assets", "credentials");
            default -> Set.of("credentials");
        };
        return hiddenPercent != null
                || governing.stream().anyMatch(kind -> allow.containsKey(kind) || hide.containsKey(kind));
    }

    /** Its entry under {@code keys}. */
    String rule() {
        return "  - {name: " + name + ", sha256: " + ApiKey.sha256(name)
                + (allow.isEmpty() ? "" : ", allow: " + text(allow)) + ", hide: " + text(hide) + "}\n";
    }

    private boolean conceals(Object value) {
        if (value instanceof PolicyId policy
                && allow.containsKey("policies")
                && !allow.containsKey("assets")
                && !names(allow, List.of(policy))) {
            return true;
        }
        return value instanceof AssetId asset ? !shows(asset) : names(hide, List.of(value));
    }

    private boolean shows(Collection<Credential> credentials) {
        return !names(hide, credentials) && (!allow.containsKey("credentials") || names(allow, credentials));
    }

    private static boolean names(Map<String, Set<Bytes>> rule, Collection<?> things) {
        return rule.values().stream().anyMatch(named -> things.stream().anyMatch(named::contains));
    }

    static Address addressOf(JsonNode item) {
        return Owner.parse(item.get("address").asText()).orElseThrow().spelledAs();
    }

    private static List<Credential> credentialsOf(Stream<JsonNode> spellings) {
        return spellings
                .flatMap(text -> Owner.parse(text.asText()).orElseThrow().credentials().stream())
                .toList();
    }

    private static AssetId assetOf(JsonNode item) {
        return asset(item.get("policy").asText() + item.get("name").asText());
    }

    private static AssetId asset(String hex) {
        return new AssetId(HexFormat.of().parseHex(hex));
    }

    private static String text(Map<String, Set<Bytes>> rule) {
        return rule.entrySet().stream()
                .map(kind -> kind.getKey() + ": "
                        + kind.getValue().stream()
                                .map(thing -> thing instanceof AssetId asset ? asset.fingerprint() : thing)
                                .toList())
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
