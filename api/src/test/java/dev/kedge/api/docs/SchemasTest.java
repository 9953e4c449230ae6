package dev.kedge.api.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemasTest {
    record Known(
            String text,
            Hash hash,
            boolean flag,
            int small,
            Long large,
            BigInteger huge,
            double share,
            BigDecimal exact,
            Set<String> set,
            Map<String, Long> map) {}

    record WithATime(Instant odd) {}

    record WithAnEnum(Thread.State odd) {}

    record WithAnOptional(Optional<String> odd) {}

    record WithObjects(List<Object> odd) {}

    record WithAWildcard(List<?> odd) {}

    private final Schemas schemas = new Schemas();

    @Test
    void eachFieldHasTheTypeOfItsJson() {
        schemas.answer(List.of(Known.class));
        assertThat(schemas.components().at("/Known/properties"))
                .extracting(field -> field.get("type").asText())
                .containsExactly(
                        "string", "string", "boolean", "integer", "integer", "integer", "number", "number", "array",
                        "object");
    }

    @ParameterizedTest
    @ValueSource(
            classes = {WithATime.class, WithAnEnum.class, WithAnOptional.class, WithObjects.class, WithAWildcard.class})
    void aTypeWhoseJsonIsUnknownIsRefusedAndNotGuessed(Class<?> answer) {
        assertThatThrownBy(() -> schemas.answer(List.of(answer)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(answer.getSimpleName());
    }
}
