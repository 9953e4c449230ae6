package dev.kedge.api.support;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.access.ApiKey;
import dev.kedge.cardano.address.Address;
import dev.kedge.indexer.support.TestChain;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The access file of two API keys that may have watchlists, and one that may not. Each key's text is its name. */
public final class Keys {
    public static final String OWNER = "owner";
    public static final String RIVAL = "rival";
    public static final String PLAIN = "plain";
    public static final String RULES = """
            anonymous: {}
            keys:
              - {name: owner, sha256: %s, watchlists: true, submit: true}
              - {name: rival, sha256: %s, watchlists: true}
              - {name: plain, sha256: %s}
            """.formatted(ApiKey.sha256(OWNER), ApiKey.sha256(RIVAL), ApiKey.sha256(PLAIN));

    private Keys() {}

    public static Http ownerOf(TestIndex index) {
        return index.http(Api.DEFAULT_SCAN_BUDGET, RULES).withKey(OWNER);
    }

    /** Makes the list if need be, and gives the answer to the change. */
    public static JsonNode change(Http owner, String list, String field, Collection<?> subjects) {
        owner.call("PUT", "/v1/watchlists/" + list).ok();
        return owner.post(
                        "/v1/watchlists/" + list + "/subjects",
                        Map.of(field, subjects.stream().map(Object::toString).toList()))
                .ok();
    }

    /** Addresses that no chain names. */
    public static List<Address> strangers(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> TestChain.enterprise(5_000_000 + number))
                .toList();
    }
}
