package dev.kedge.query.list;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One way to understand a request's filters.
 *
 * @param query gives the rows
 * @param normalForms what a cursor is bound to, by filter. A filter that is left out adds nothing, so new filters keep old cursors good.
 * @param ambiguous whether the request may need another parameter before it can be answered in this way
 */
public record Meaning(Query query, SortedMap<String, String> normalForms, boolean ambiguous) {
    /** Takes these filters, and {@code after}, as they were given. */
    public static Meaning of(Query query, List<Param<?>> filters) {
        SortedMap<String, String> forms = new TreeMap<>();
        Stream.concat(filters.stream(), Stream.of(PagingParams.AFTER))
                .filter(query::has)
                .forEach(filter -> forms.put(
                        filter.name(),
                        query.all(filter).stream()
                                .map(Meaning::normalForm)
                                .sorted()
                                .collect(Collectors.joining(","))));
        return new Meaning(query, forms, false);
    }

    public Meaning boundTo(Param<?> filter, String normalForm) {
        SortedMap<String, String> forms = new TreeMap<>(normalForms);
        forms.put(filter.name(), normalForm);
        return new Meaning(query, forms, ambiguous);
    }

    public Meaning asAmbiguous() {
        return new Meaning(query, normalForms, true);
    }

    /** Gives a filter this value, but binds cursors as if it had been left out. */
    public Meaning implying(Param<?> filter, String value) {
        SortedMap<String, String> forms = new TreeMap<>(normalForms);
        forms.remove(filter.name());
        return new Meaning(query.with(filter, value), forms, false);
    }

    private static String normalForm(Object value) {
        return value instanceof Bytes bytes ? bytes.hex() + (bytes instanceof Address ? "@" : "") : value.toString();
    }
}
