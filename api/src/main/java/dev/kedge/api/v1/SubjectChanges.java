package dev.kedge.api.v1;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.items.Doc;
import dev.kedge.query.Problem;
import dev.kedge.query.params.Arguments;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.watch.Subject;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

@Doc("Addresses and credentials, spelt as for the filter `address`.")
record SubjectChanges(
        @Nullable List<String> add,
        @Nullable List<String> remove,

        @Doc("payment, stake or any: in which part of an address each credential counts, whatever its spelling.")
        @Nullable
        String part) {

    /** The subjects that the texts stand for, each once. */
    record Read(List<Subject> add, List<Subject> remove) {}

    static SubjectChanges of(byte[] body) {
        ObjectNode json = RequestText.json(body);
        json.fieldNames().forEachRemaining(field -> {
            if (!field.matches("add|remove|part")) {
                throw wrong("There is no field " + Problem.quote(field) + ".");
            }
        });
        if (!json.has("add") && !json.has("remove")) {
            throw wrong("It has neither `add` nor `remove`.");
        }
        return new SubjectChanges(
                texts(json, "add"),
                texts(json, "remove"),
                json.hasNonNull("part") ? json.get("part").asText() : null);
    }

    Read read(Snapshot snapshot) {
        Read read = new Read(subjects("add", add, snapshot), subjects("remove", remove, snapshot));
        if (!Collections.disjoint(Set.copyOf(read.add), read.remove)) {
            throw wrong("A subject is under both `add` and `remove`.");
        }
        return read;
    }

    private List<Subject> subjects(String field, @Nullable List<String> texts, Snapshot snapshot) {
        if (texts == null || texts.isEmpty()) {
            return List.of();
        }
        Arguments asFilter = new Arguments(Map.of(Filters.ADDRESSES.name(), texts));
        try {
            return Subject.allOf(requireNonNull(
                    AddressParts.ofOutputs((part == null ? asFilter : asFilter.with(AddressParts.PART, part))
                            .on(snapshot.network(), snapshot::accepts))));
        } catch (Problem refusal) {
            throw new Problem(
                    refusal.code(),
                    String.valueOf(refusal.getMessage()).replaceFirst("^`address`", "An item of `" + field + "`")
                            + " Nothing was changed.");
        }
    }

    private static List<String> texts(ObjectNode json, String field) {
        JsonNode items = json.path(field);
        if (json.hasNonNull(field) && !(items.isArray() && items.valueStream().allMatch(JsonNode::isTextual))) {
            throw wrong("`" + field + "` is not an array of strings.");
        }
        return items.valueStream().map(JsonNode::asText).toList();
    }

    private static Problem wrong(String cause) {
        return new Problem(
                Problem.Code.INVALID_BODY,
                cause
                        + " Nothing was changed. Send {\"add\": [\"addr1…\"], \"remove\": [\"addr1…\"]}, with each subject once.");
    }
}
