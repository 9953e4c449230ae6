package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;

/** A credential that a transaction names, and in what role. */
public record Mention(Credential credential, Relation relation) {}
