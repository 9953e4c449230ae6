package dev.kedge.client.examples;

import dev.kedge.client.KedgeClient;

/** Pages through every script that the chain has named, a page at a time: {@code URL}. */
public final class ScriptCredentials {
    private ScriptCredentials() {}

    public static void main(String[] args) {
        // With two confirmations, a rollback seldom takes a row. If one does, the stream throws.
        KedgeClient.at(args[0])
                .credentials()
                .with("type", "script")
                .confirmations(2)
                .pageSize(50)
                .pages()
                .forEach(page -> page.items().forEach(script -> System.out.println(script.hash())));
    }
}
