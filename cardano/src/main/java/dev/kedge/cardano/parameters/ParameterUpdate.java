package dev.kedge.cardano.parameters;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** New values for some parameters, as an update proposal, a governance action or a genesis file gives them. */
public record ParameterUpdate(SortedMap<Parameter, ParameterValue> values) {
    public static ParameterUpdate read(CborReader in) {
        SortedMap<Parameter, ParameterValue> values = new TreeMap<>();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            values.put(Parameter.ofKey(in.number()), ParameterValue.normal(in));
        }
        return new ParameterUpdate(values);
    }

    public static ParameterUpdate ofVersion(long major, long minor) {
        ParameterValue version = ParameterValue.of(List.of(ParameterValue.of(major), ParameterValue.of(minor)));
        return new ParameterUpdate(new TreeMap<>(Map.of(Parameter.VERSION, version)));
    }

    public void write(CborWriter out) {
        out.map(values.size());
        values.forEach((parameter, value) -> out.number(parameter.key()).raw(value.bytes()));
    }

    public ProtocolParameters.@Nullable Version version() {
        ParameterValue version = values.get(Parameter.VERSION);
        return version == null ? null : ProtocolParameters.Version.read(version.reader());
    }
}
