package dev.kedge.cardano.network;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A field of a genesis file. One that is missing or of the wrong kind is an {@link IllegalArgumentException} that names it. */
record GenesisField(String path, JsonNode json) {
    /** The field of the first of these names that is there, since the node takes several spellings of some. */
    GenesisField get(String... names) {
        String name = Arrays.stream(names).filter(json::hasNonNull).findFirst().orElse(names[0]);
        return new GenesisField(path.isEmpty() ? name : path + "." + name, json.path(name));
    }

    boolean isGiven() {
        return !json.isMissingNode() && !json.isNull();
    }

    List<GenesisField> items() {
        return json.valueStream().map(item -> new GenesisField(path, item)).toList();
    }

    List<String> names() {
        return json.propertyStream().map(Map.Entry::getKey).toList();
    }

    BigInteger integer() {
        if (!json.canConvertToExactIntegral()) {
            throw wrong("a whole number");
        }
        return json.bigIntegerValue();
    }

    long whole() {
        if (integer().signum() < 0 || integer().bitLength() >= Long.SIZE) {
            throw wrong("a whole number from 0 on");
        }
        return json.longValue();
    }

    long positive() {
        if (whole() == 0) {
            throw wrong("above 0");
        }
        return whole();
    }

    Ratio fraction() {
        if (json.isObject()) {
            return new Ratio(
                            get("numerator").integer(),
                            BigInteger.valueOf(get("denominator").positive()))
                    .inLowestTerms();
        }
        if (!json.isNumber() || json.decimalValue().signum() < 0) {
            throw wrong("a number from 0 on");
        }
        BigDecimal number =
                json.decimalValue().setScale(Math.max(0, json.decimalValue().scale()), RoundingMode.UNNECESSARY);
        return new Ratio(number.unscaledValue(), BigInteger.TEN.pow(number.scale())).inLowestTerms();
    }

    String text() {
        if (!json.isTextual()) {
            throw wrong("text");
        }
        return json.asText();
    }

    byte[] hex(int size) {
        return Typed.hex(json.asText(), size).orElseThrow(() -> wrong(2 * size + " hex digits"));
    }

    IllegalArgumentException wrong(String expected) {
        return new IllegalArgumentException(path + (isGiven() ? " must be " + expected : " is missing"));
    }
}
