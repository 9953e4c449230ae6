package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One run of a Plutus script, with its argument and its budget.
 *
 * @param purpose {@code spend}, {@code mint}, {@code certificate}, {@code withdrawal}, {@code vote}, {@code proposal}
 *     or {@code guard}
 * @param index the place of its subject among those of its purpose
 * @param input the output that it spends: a transaction, # and an index
 * @param scriptHash null if the input is older than the index, or the access rules hide the policy
 * @param json as in {@link Datum}
 */
public record Redeemer(
        String purpose,
        int index,
        @Nullable String input,
        @Nullable String scriptHash,
        String cbor,
        JsonNode json,
        BigInteger memory,
        BigInteger steps) {}
