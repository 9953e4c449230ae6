package dev.kedge.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.TestIndex;
import dev.kedge.client.Account;
import dev.kedge.client.Address;
import dev.kedge.client.Asset;
import dev.kedge.client.Balance;
import dev.kedge.client.Block;
import dev.kedge.client.Certificate;
import dev.kedge.client.Committee;
import dev.kedge.client.Credential;
import dev.kedge.client.Datum;
import dev.kedge.client.Drep;
import dev.kedge.client.Epoch;
import dev.kedge.client.GovernanceAction;
import dev.kedge.client.Handle;
import dev.kedge.client.Holding;
import dev.kedge.client.Mint;
import dev.kedge.client.Movement;
import dev.kedge.client.OutputDetail;
import dev.kedge.client.Parameters;
import dev.kedge.client.Pending;
import dev.kedge.client.PendingStatus;
import dev.kedge.client.Pool;
import dev.kedge.client.Reward;
import dev.kedge.client.Script;
import dev.kedge.client.Stake;
import dev.kedge.client.Tip;
import dev.kedge.client.Transaction;
import dev.kedge.client.TransactionDetail;
import dev.kedge.client.Utxo;
import dev.kedge.client.Vote;
import dev.kedge.client.Watchlist;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** The client's records have every field of this server's answers. */
class ClientVersionsTest {
    /** The record of each route's answer, or for a list that of its items. */
    private static final Map<String, Class<?>> RECORDS = Map.ofEntries(
            Map.entry("/v1/blocks", Block.class),
            Map.entry("/v1/transactions", Transaction.class),
            Map.entry("/v1/addresses", Address.class),
            Map.entry("/v1/credentials", Credential.class),
            Map.entry("/v1/assets", Asset.class),
            Map.entry("/v1/mints", Mint.class),
            Map.entry("/v1/utxos", Utxo.class),
            Map.entry("/v1/movements", Movement.class),
            Map.entry("/v1/holdings", Holding.class),
            Map.entry("/v1/certificates", Certificate.class),
            Map.entry("/v1/votes", Vote.class),
            Map.entry("/v1/epochs", Epoch.class),
            Map.entry("/v1/pools", Pool.class),
            Map.entry("/v1/stakes", Stake.class),
            Map.entry("/v1/rewards", Reward.class),
            Map.entry("/v1/epochs/latest", Epoch.class),
            Map.entry("/v1/epochs/{epoch}", Epoch.class),
            Map.entry("/v1/pools/{pool}", Pool.class),
            Map.entry("/v1/dreps", Drep.class),
            Map.entry("/v1/dreps/{drep}", Drep.class),
            Map.entry("/v1/proposals", GovernanceAction.class),
            Map.entry("/v1/proposals/{action}", GovernanceAction.class),
            Map.entry("/v1/committee", Committee.class),
            Map.entry("/v1/tip", Tip.class),
            Map.entry("/v1/pending", Pending.class),
            Map.entry("/v1/pending/{hash}", PendingStatus.class),
            Map.entry(
                    "/v1/watchlists/{name}",
                    ReflectionSupport.tryToLoadClass(Watchlist.class.getName() + "$View")
                            .toOptional()
                            .orElseThrow()),
            Map.entry("/v1/balance", Balance.class),
            Map.entry("/v1/blocks/latest", Block.class),
            Map.entry("/v1/blocks/{block}", Block.class),
            Map.entry("/v1/transactions/{hash}", TransactionDetail.class),
            Map.entry("/v1/assets/{asset}", Asset.class),
            Map.entry("/v1/outputs/{tx}/{index}", OutputDetail.class),
            Map.entry("/v1/datums/{hash}", Datum.class),
            Map.entry("/v1/scripts/{hash}", Script.class),
            Map.entry("/v1/accounts/{stakeAddress}", Account.class),
            Map.entry("/v1/parameters", Parameters.class),
            Map.entry("/v1/handles/{name}", Handle.class));

    private static JsonNode description;

    @BeforeAll
    static void describe() {
        try (TestIndex index = new TestIndex()) {
            description = index.http().get("/openapi.json").ok();
        }
    }

    @Test
    void theRecordsLackNoFieldThatTheServerDescribes() {
        assertThat(lacks(description)).isEmpty();
    }

    @Test
    void theCheckNoticesANewFieldAtAnyDepthAndANewRoute() {
        JsonNode richer = description.deepCopy();
        for (String schema : List.of("HoldingItem", "TokenView", "PoolRelay")) {
            ((ObjectNode) richer.at("/components/schemas/" + schema + "/properties")).putObject("later");
        }
        ((ObjectNode) richer.get("paths")).set("/v1/later", richer.get("paths").get("/v1/tip"));
        assertThat(lacks(richer)).containsOnly("Holding.later", "Token.later", "Relay.later", "/v1/later");
    }

    private static List<String> lacks(JsonNode description) {
        Comparison comparison = new Comparison(description, new ArrayList<>());
        description.get("paths").forEachEntry((path, route) -> {
            if (path.startsWith("/v1/") && route.has("get")) {
                comparison.route(path, route.requiredAt("/get/responses/200/content/application~1json/schema"));
            }
        });
        return comparison.lacks();
    }

    private record Comparison(JsonNode description, List<String> lacks) {
        void route(String path, JsonNode schema) {
            JsonNode answer = resolved(schema);
            if (RECORDS.containsKey(path)) {
                compare(
                        answer.path("properties").has("nextCursor") ? answer.at("/properties/items/items") : answer,
                        RECORDS.get(path));
            } else {
                lacks.add(path);
            }
        }

        private void compare(JsonNode reference, Type type) {
            JsonNode schema = resolved(reference);
            if (type instanceof ParameterizedType container) {
                Type[] arguments = container.getActualTypeArguments();
                compare(
                        schema.required(arguments.length == 1 ? "items" : "additionalProperties"),
                        arguments[arguments.length - 1]);
                return;
            }
            Class<?> record = (Class<?>) type;
            schema.path("properties")
                    .forEachEntry((field, part) -> Stream.ofNullable(record.getRecordComponents())
                            .flatMap(Stream::of)
                            .filter(component -> component.getName().equals(field))
                            .findFirst()
                            .ifPresentOrElse(
                                    component -> compare(part, component.getGenericType()),
                                    () -> lacks.add(record.getSimpleName() + "." + field)));
        }

        private JsonNode resolved(JsonNode schema) {
            JsonNode notNull = schema.has("anyOf") ? schema.at("/anyOf/0") : schema;
            return notNull.has("$ref")
                    ? description.requiredAt(notNull.get("$ref").asText().substring(1))
                    : notNull;
        }
    }
}
