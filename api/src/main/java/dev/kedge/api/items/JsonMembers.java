package dev.kedge.api.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The entries of a map on the chain, on their way into a JSON object. Keys such as 1 and "1" have the same name there.
 * The last of them keeps it, and the others get their type after it, as in "1 (number)", so that none is lost.
 */
final class JsonMembers {
    private record Member(String name, String keyType, JsonNode value) {}

    private final List<Member> members = new ArrayList<>();

    void add(String name, String keyType, JsonNode value) {
        members.add(new Member(name, keyType, value));
    }

    int size() {
        return members.size();
    }

    ObjectNode putInto(ObjectNode object) {
        Map<String, Integer> lastPlaces = new HashMap<>();
        for (int place = 0; place < members.size(); place++) {
            lastPlaces.put(members.get(place).name(), place);
        }
        Map<String, Integer> uses = new HashMap<>();
        for (int place = 0; place < members.size(); place++) {
            Member member = members.get(place);
            String name = member.name();
            String typed = name + " (" + member.keyType();
            // A stranger can also write the name that another entry would get.
            while (lastPlaces.getOrDefault(name, place) != place) {
                int use = uses.merge(typed, 1, Integer::sum);
                name = typed + (use == 1 ? ")" : " " + use + ")");
            }
            object.set(name, member.value());
        }
        return object;
    }
}
