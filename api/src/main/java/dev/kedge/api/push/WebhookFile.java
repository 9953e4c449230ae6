package dev.kedge.api.push;

import dev.kedge.api.access.AccessFile;
import dev.kedge.api.access.Yaml;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.WebUrls;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.network.Network;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.read.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Reads the operator's webhooks. No message quotes a secret or a URL. */
public record WebhookFile(
        Path path,
        List<ListDefinition<Snapshot, ?>> lists,
        @Nullable AccessFile access) {
    private static final String SECRET_PREFIX = "whsec_";
    private static final int SHORTEST_SECRET_BYTES = 16;

    private record Asked(ListDefinition<Snapshot, ?> list, Arguments arguments) {}

    /** A {@link KedgeException} with the line and the cause if the file is wrong. */
    public List<Webhook> read(Network network) {
        try (InputStream in = Files.newInputStream(path)) {
            return Yaml.read(in, "For no webhooks, write `webhooks: []`.", top -> {
                Yaml.Field<List<Webhook>> all = new Yaml.Field<>("webhooks", items -> webhooks(items, network));
                top.fields(List.of(all));
                return all.requiredIn(top);
            });
        } catch (Yaml.Mistake mistake) {
            throw wrongOn(String.valueOf(mistake.getMessage()));
        } catch (IOException | UncheckedIOException e) {
            throw new KedgeException(
                    "Cannot read the webhook file " + path
                            + (e instanceof NoSuchFileException ? ": it does not exist" : "") + ". Check --webhooks.",
                    e);
        }
    }

    KedgeException wrongOn(String lineAndCause) {
        return new KedgeException("The webhook file " + path + " is wrong on " + lineAndCause);
    }

    private List<Webhook> webhooks(Yaml items, Network network) {
        Map<String, Webhook> byName = new LinkedHashMap<>();
        items.forEachItem(item -> {
            Webhook webhook = webhook(item, network);
            if (byName.put(webhook.name(), webhook) != null) {
                throw item.mistake(
                        "has the name of an earlier webhook. Give each its own: its position is stored under it.");
            }
        });
        return List.copyOf(byName.values());
    }

    private Webhook webhook(Yaml item, Network network) {
        Yaml.Field<String> name = new Yaml.Field<>(
                "name",
                text -> text.value(
                        "up to 64 letters, digits, spaces, dots, dashes and underscores", WebhookFile::name));
        Yaml.Field<URI> url =
                new Yaml.Field<>("url", text -> text.value("an http or https URL with no user name", WebUrls::parse));
        Yaml.Field<SecretKeySpec> secret = new Yaml.Field<>(
                "secret",
                text -> text.value(
                        SECRET_PREFIX + " and at least " + SHORTEST_SECRET_BYTES
                                + " bytes in base64, as from `openssl rand -base64 32`",
                        WebhookFile::secret));
        Yaml.Field<Asked> query = new Yaml.Field<>("query", text -> asked(text, network));
        Yaml.Field<String> key = new Yaml.Field<>(
                "key",
                text -> text.value(
                        "the name of an API key in the access file",
                        given -> Optional.of(given).filter(any -> access != null && access.hasKey(given))));
        item.fields(List.of(name, url, secret, query, key));
        Asked asked = query.requiredIn(item);
        String owner =
                asked.arguments.values().containsKey("watchlist") ? ownerOfWatchlist(item, key.orNull()) : key.orNull();
        AccessFile rules = access;
        return new Webhook(
                name.requiredIn(item),
                url.requiredIn(item),
                secret.requiredIn(item),
                asked.list,
                asked.arguments,
                () -> owner == null || rules == null ? Viewer.UNRESTRICTED : rules.viewerOf(owner),
                item.line());
    }

    /** It never goes by a list's name alone, since another tenant could take that name. */
    private String ownerOfWatchlist(Yaml item, @Nullable String named) {
        List<String> owners = access == null
                ? List.of()
                : access.keysThatMayWatch().stream()
                        .filter(key -> named == null || key.equals(named))
                        .toList();
        if (owners.size() != 1) {
            throw item.mistake(
                    "follows a watchlist, which belongs to an API key. Give --access, and as `key` the name of one that has `watchlists: true`.");
        }
        return owners.get(0);
    }

    private Asked asked(Yaml text, Network network) {
        String[] parts = text.value(
                "a list's path, such as /v1/movements?address=addr1…", given -> Optional.of(given.split("\\?", 2)));
        ListDefinition<Snapshot, ?> list = lists.stream()
                .filter(one -> parts[0].matches("(?i)/?v1/" + one.name() + "/?"))
                .findFirst()
                .orElseThrow(() ->
                        text.mistake("must start with a list's path, such as /v1/movements or /v1/transactions."));
        try {
            Arguments arguments =
                    RequestArguments.of(list.parameters(), RequestText.form(parts.length > 1 ? parts[1] : ""));
            Query query = arguments.on(network, network::accepts);
            list.parameters().forEach(query::all);
            list.check(query);
            Feed.requireFollowable(list, query);
            if (query.has(PagingParams.AFTER) || query.has(PagingParams.UNTIL)) {
                throw Problem.invalid(
                        "A fork can undo the block that `after` or `until` names, and the webhook could never go on. Use `fromSlot` or `fromTime`.");
            }
            return new Asked(list, arguments);
        } catch (Problem refusal) {
            throw text.mistake("is not a request that Kedge can follow. " + refusal.getMessage());
        }
    }

    /** A position is stored under the name, so it must not depend on how an editor saves accents. */
    private static Optional<String> name(String text) {
        return Optional.of(Normalizer.normalize(text, Normalizer.Form.NFC))
                .filter(name -> name.matches("[\\p{L}\\p{M}\\w .-]{1,64}") && !name.startsWith(SECRET_PREFIX));
    }

    private static Optional<SecretKeySpec> secret(String text) {
        try {
            return Optional.of(text)
                    .filter(any -> text.startsWith(SECRET_PREFIX))
                    .map(any -> Base64.getDecoder().decode(text.substring(SECRET_PREFIX.length())))
                    .filter(bytes -> bytes.length >= SHORTEST_SECRET_BYTES)
                    .map(bytes -> new SecretKeySpec(bytes, "HmacSHA256"));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
