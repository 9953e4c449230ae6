package dev.kedge.api.push;

import dev.kedge.query.access.Viewer;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Arguments;
import dev.kedge.store.read.Snapshot;
import java.net.URI;
import java.util.function.Supplier;
import javax.crypto.spec.SecretKeySpec;

/**
 * One entry of the operator's file.
 *
 * @param rules those of its API key, or none
 * @param line where the file has it
 */
public record Webhook(
        String name,
        URI url,
        SecretKeySpec secret,
        ListDefinition<Snapshot, ?> list,
        Arguments arguments,
        Supplier<Viewer> rules,
        long line) {

    /** The URL's path and query can hold a secret too. */
    @Override
    public String toString() {
        return "Webhook " + name + " (" + url.getRawAuthority() + ")";
    }
}
