package dev.kedge.api.access;

import dev.kedge.api.http.WebUrls;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.access.PackedSet;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Selection;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the access file. Whatever is in doubt is a mistake, since a rule that is passed over shows what it should hide. */
final class RulesReader {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(1);
    private static final int MAX_TIMEOUT_MILLIS = 20_000;
    private static final int MAX_RATE = 1_000_000;
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(\\.\\d{1,3})?");

    /** The fields that a key and {@code anonymous} share. */
    private static final class GrantFields {
        final Yaml.Field<Double> rate = new Yaml.Field<>("requestsPerSecond", value -> number(value, MAX_RATE));
        final Yaml.Field<Selection> allow = new Yaml.Field<>("allow", RulesReader::allowed);
        final Yaml.Field<Selection> hide = new Yaml.Field<>("hide", RulesReader::selection);
        final Yaml.Field<Boolean> submit = new Yaml.Field<>("submit", RulesReader::trueOrFalse);

        Rules.Grant grant(@Nullable String name, boolean mayWatch) {
            return new Rules.Grant(
                    name,
                    new Scope(allow.or(Selection.NONE), hide.or(Selection.NONE)),
                    rate.orNull(),
                    submit.or(false),
                    mayWatch);
        }
    }

    private RulesReader() {}

    static Rules read(InputStream file) throws IOException {
        return Yaml.read(file, "To let everyone see everything, write `anonymous: {}`.", top -> {
            Yaml.Field<Rules.Grant> anonymous = new Yaml.Field<>("anonymous", RulesReader::anonymous);
            Yaml.Field<Map<Hash, Rules.Grant>> keys = new Yaml.Field<>("keys", RulesReader::keys);
            Yaml.Field<HttpAuthorizer> authorizer = new Yaml.Field<>("authorizer", RulesReader::authorizer);
            top.fields(List.of(anonymous, keys, authorizer));
            return new Rules(anonymous.orNull(), keys.or(Map.of()), authorizer.orNull());
        });
    }

    private static Rules.Grant anonymous(Yaml mapping) {
        GrantFields fields = new GrantFields();
        mapping.fields(List.of(fields.rate, fields.allow, fields.hide, fields.submit));
        return fields.grant(null, false);
    }

    private static Map<Hash, Rules.Grant> keys(Yaml list) {
        Set<String> names = new HashSet<>();
        Map<Hash, Rules.Grant> keys = new HashMap<>();
        list.forEachItem(key -> {
            Yaml.Field<String> name =
                    new Yaml.Field<>("name", text -> text.value("a name, such as tenant-a", Optional::of));
            Yaml.Field<Hash> sha256 = new Yaml.Field<>(
                    "sha256",
                    text -> text.value(
                            "the key's SHA-256 in 64 hex digits, as `kedge key` prints it, and not the key",
                            Typed::hash));
            GrantFields fields = new GrantFields();
            Yaml.Field<Boolean> watchlists = new Yaml.Field<>("watchlists", RulesReader::trueOrFalse);
            key.fields(List.of(name, sha256, fields.rate, fields.allow, fields.hide, fields.submit, watchlists));
            if (!names.add(name.requiredIn(key))
                    || keys.put(sha256.requiredIn(key), fields.grant(name.orNull(), watchlists.or(false))) != null) {
                throw key.mistake("has the name or the sha256 of an earlier key. Give each its own.");
            }
        });
        return keys;
    }

    private static Selection allowed(Yaml rule) {
        Selection allow = selection(rule);
        if (allow.equals(Selection.NONE)) {
            throw rule.mistake(
                    "names nothing. To allow everything, leave it out; to allow no credential, write `credentials: []` in it.");
        }
        return allow;
    }

    private static Selection selection(Yaml rule) {
        Yaml.Field<PackedSet<PolicyId>> policies =
                setOf("policies", item -> List.of(item.value("a policy id, in 56 hex digits", PolicyId::parse)));
        Yaml.Field<PackedSet<Fingerprint>> assets = setOf("assets", item -> List.of(asset(item)));
        Yaml.Field<PackedSet<Credential>> credentials = setOf("credentials", RulesReader::credentials);
        rule.fields(List.of(policies, assets, credentials));
        return new Selection(policies.orNull(), assets.orNull(), credentials.orNull());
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

    private static HttpAuthorizer authorizer(Yaml mapping) {
        Yaml.Field<URI> url = new Yaml.Field<>(
                "url",
                text -> text.value(
                        "an http or https URL with no user name, such as http://127.0.0.1:9000/check", WebUrls::parse));
        Yaml.Field<Duration> timeout = new Yaml.Field<>(
                "timeoutMs", millis -> Duration.ofMillis((long) Math.ceil(number(millis, MAX_TIMEOUT_MILLIS))));
        mapping.fields(List.of(url, timeout));
        return new HttpAuthorizer(url.requiredIn(mapping), timeout.or(DEFAULT_TIMEOUT));
    }

    private static boolean trueOrFalse(Yaml value) {
        return value.value(
                "true or false",
                text -> Optional.of(text)
                        .filter(word -> word.matches("(?i)true|false"))
                        .map(Boolean::valueOf));
    }

    private static double number(Yaml value, int most) {
        return value.value(
                "a number above 0 and at most " + most,
                text -> Optional.of(text)
                        .filter(NUMBER.asMatchPredicate())
                        .map(Double::valueOf)
                        .filter(number -> number > 0 && number <= most));
    }

    private static <T extends Bytes> Yaml.Field<PackedSet<T>> setOf(String name, Function<Yaml, List<T>> read) {
        return new Yaml.Field<>(name, list -> {
            PackedSet<T> set = new PackedSet<>();
            list.forEachItem(item -> read.apply(item).forEach(set::add));
            return set;
        });
    }
}
