package dev.kedge.client;

import org.jspecify.annotations.Nullable;

/** Where something was first registered. It has no transaction if a network's genesis registers it. */
public record FirstRegistration(@Nullable String tx, BlockReference block) {}
