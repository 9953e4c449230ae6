package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.address.Owner;
import java.util.List;

/** An item and its place on the chain; {@code tx} is null for a row that belongs to no transaction. */
record Row(ListKind list, ModelBlock block, ModelTx tx, ObjectNode item) {
    Row(ListKind list, ModelTx tx, ObjectNode item) {
        this(list, tx.block, tx, item);
    }

    /** One whose item may be changed. */
    Row copy() {
        return new Row(list, block, tx, item.deepCopy());
    }

    /** A field of the item as the value of the filter that has its name; empty if it is null. */
    List<?> valueOf(String field) {
        JsonNode value = item.get(field);
        if (value.isNull()) {
            return List.of();
        }
        return switch (field) {
            case "account", "pool", "producer", "drep" ->
                Owner.parse(value.asText()).orElseThrow().credentials();
            case "action" ->
                List.of(new ModelVote.Action(
                        item.get("tx").asText(), item.get("index").asInt()));
            case "epoch" -> List.of(value.asInt());
            default -> List.of(value.asText());
        };
    }

    static List<JsonNode> items(List<Row> rows) {
        return rows.stream().<JsonNode>map(Row::item).toList();
    }
}
