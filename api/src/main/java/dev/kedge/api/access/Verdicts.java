package dev.kedge.api.access;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Responses;
import dev.kedge.cardano.Hash;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What the authorizer has said during one request, so that no item is sent twice. */
public final class Verdicts {
    private final Viewer viewer;
    private final Map<Hash, Boolean> known = new HashMap<>();

    public Verdicts(Viewer viewer) {
        this.viewer = viewer;
    }

    /**
     * One verdict for each item.
     *
     * @param waiting runs the call to the authorizer, if one is needed
     */
    public List<Boolean> on(String list, List<?> items, Consumer<Runnable> waiting) {
        List<Hash> digests = items.stream()
                .map(item -> Hash.of(Responses.json(List.of(list, item))))
                .toList();
        Map<Hash, Object> open = new LinkedHashMap<>();
        for (int i = 0; i < items.size(); i++) {
            if (!known.containsKey(digests.get(i))) {
                open.put(digests.get(i), items.get(i));
            }
        }
        if (!open.isEmpty()) {
            waiting.accept(() -> {
                Iterator<Boolean> allowed = requireNonNull(viewer.authorizer())
                        .allows(viewer.key(), list, List.copyOf(open.values()))
                        .iterator();
                open.keySet().forEach(digest -> known.put(digest, allowed.next()));
            });
        }
        return digests.stream().map(digest -> requireNonNull(known.get(digest))).toList();
    }
}
