package dev.kedge.api.http;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A part of an answer that is too long to hold at once.
 *
 * @param next makes the part after it, and may be called again if it fails; null for the last
 * @param pause starts a wait that must end before the next part is made; null for none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AnswerPart(
        byte[] bytes,
        @Nullable Supplier<AnswerPart> next,
        @Nullable Supplier<CompletableFuture<?>> pause) {
    public AnswerPart(byte[] bytes, @Nullable Supplier<AnswerPart> next) {
        this(bytes, next, null);
    }
}
