package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** An item and its place on the chain; {@code tx} is null in the list of blocks. */
record Row(ListKind list, ModelBlock block, ModelTx tx, ObjectNode item) {
    Row(ListKind list, ModelTx tx, ObjectNode item) {
        this(list, tx.block, tx, item);
    }

    static List<JsonNode> items(List<Row> rows) {
        return rows.stream().<JsonNode>map(Row::item).toList();
    }
}
