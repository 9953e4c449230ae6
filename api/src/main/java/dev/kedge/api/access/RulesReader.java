package dev.kedge.api.access;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the access file. Whatever is in doubt is a mistake, since a rule that is passed over shows what it should hide. */
final class RulesReader {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(1);
    private static final int MAX_TIMEOUT_MILLIS = 20_000;
    private static final int MAX_RATE = 1_000_000;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(\\.\\d{1,3})?");

    private final @Nullable Authorizer authorizer;

    private RulesReader(@Nullable Authorizer authorizer) {
        this.authorizer = authorizer;
    }

    static Rules read(byte[] file) {
        Map<String, Yaml> top = Yaml.parse(file).fields("anonymous", "keys", "authorizer");
        RulesReader reader = new RulesReader(optional(top, "authorizer", RulesReader::authorizer));
        return new Rules(
                optional(
                        top,
                        "anonymous",
                        anonymous -> reader.grant(null, anonymous.fields("requestsPerSecond", "allow", "hide"))),
                Objects.requireNonNullElse(optional(top, "keys", reader::keys), List.of()));
    }

    private List<Rules.Key> keys(Yaml list) {
        Set<String> names = new HashSet<>();
        Set<Hash> hashes = new HashSet<>();
        List<Rules.Key> keys = new ArrayList<>();
        for (Yaml key : list.items()) {
            Map<String, Yaml> fields = key.fields("name", "sha256", "requestsPerSecond", "allow", "hide");
            String name = required(key, fields, "name").value("a name, such as tenant-a", Optional::of);
            Hash sha256 = required(key, fields, "sha256")
                    .value(
                            "the key's SHA-256 in 64 hex digits, as `kedge key` prints it, and not the key",
                            Typed::hash);
            if (!names.add(name) || !hashes.add(sha256)) {
                throw key.mistake("has the name or the sha256 of an earlier key. Give each its own.");
            }
            keys.add(new Rules.Key(sha256, grant(name, fields)));
        }
        return keys;
    }

    private Rules.Grant grant(@Nullable String name, Map<String, Yaml> fields) {
        Selection allow = optional(fields, "allow", RulesReader::selection);
        if (Selection.NONE.equals(allow)) {
            throw requireNonNull(fields.get("allow"))
                    .mistake(
                            "names nothing. To allow everything, leave it out; to allow no credential, write `credentials: []` in it.");
        }
        Scope scope = new Scope(
                Objects.requireNonNullElse(allow, Selection.NONE),
                Objects.requireNonNullElse(optional(fields, "hide", RulesReader::selection), Selection.NONE));
        return new Rules.Grant(
                new Viewer(name, scope, authorizer),
                optional(fields, "requestsPerSecond", rate -> number(rate, MAX_RATE)));
    }

    private static Selection selection(Yaml rule) {
        Map<String, Yaml> fields = rule.fields("policies", "assets", "credentials");
        return new Selection(
                setOf(
                        fields,
                        "policies",
                        item -> List.of(item.value("a policy id, in 56 hex digits", PolicyId::parse))),
                setOf(fields, "assets", item -> List.of(asset(item))),
                setOf(fields, "credentials", RulesReader::credentials));
    }

    private static Fingerprint asset(Yaml item) {
        return item.value("a fingerprint (asset1…), or a policy id and a name in hex", text -> {
            if (PolicyId.parse(text).isPresent()) {
                throw item.mistake(
                        "is a policy id. Move it to `policies`; for the asset with the empty name, end it with a dot.");
            }
            return Fingerprint.parseAsset(text);
        });
    }

    private static List<Credential> credentials(Yaml item) {
        Owner owner = item.value(
                "a stake address, a bech32 credential, credential CBOR in hex or a 56-digit hash, whole and with its checksum right",
                Owner::parse);
        Address address = owner.exactAddress();
        if (address != null) {
            throw item.mistake("is a whole address, and rules take credentials. "
                    + (address.credentials().isEmpty()
                            ? "It has none."
                            : "Its own are " + address.credentials() + "."));
        }
        return owner.credentials();
    }

    private static Authorizer authorizer(Yaml authorizer) {
        Map<String, Yaml> fields = authorizer.fields("url", "timeoutMs");
        return new Authorizer(
                required(authorizer, fields, "url")
                        .value(
                                "an http or https URL with no user name, such as http://127.0.0.1:9000/check",
                                RulesReader::url),
                Objects.requireNonNullElse(
                        optional(
                                fields,
                                "timeoutMs",
                                millis -> Duration.ofMillis((long) Math.ceil(number(millis, MAX_TIMEOUT_MILLIS)))),
                        DEFAULT_TIMEOUT));
    }

    private static Optional<URI> url(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> String.valueOf(url.getScheme()).matches("(?i)https?")
                            && url.getHost() != null
                            && url.getUserInfo() == null
                            && url.getPort() <= 65_535);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private static double number(Yaml value, int most) {
        return value.value(
                "a number above 0 and at most " + most,
                text -> Optional.of(text)
                        .filter(NUMBER.asMatchPredicate())
                        .map(Double::valueOf)
                        .filter(number -> number > 0 && number <= most));
    }

    private static <T> @Nullable Set<T> setOf(Map<String, Yaml> fields, String name, Function<Yaml, List<T>> read) {
        return optional(
                fields,
                name,
                list -> list.items().stream()
                        .flatMap(item -> read.apply(item).stream())
                        .collect(Collectors.toSet()));
    }

    private static <T> @Nullable T optional(Map<String, Yaml> fields, String name, Function<Yaml, T> read) {
        Yaml field = fields.get(name);
        return field == null ? null : read.apply(field);
    }

    private static Yaml required(Yaml parent, Map<String, Yaml> fields, String name) {
        return Optional.ofNullable(fields.get(name)).orElseThrow(() -> parent.mistake("lacks `" + name + "`. Add it."));
    }
}
