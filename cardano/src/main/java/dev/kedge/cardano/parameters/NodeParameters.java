package dev.kedge.cardano.parameters;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The array in which a node gives the parameters from Babbage on. Each era has kept the items of the one before, and added its own. */
final class NodeParameters {
    private static final List<Parameter> OF_BABBAGE = Parameter.of(Era.BABBAGE);

    private NodeParameters() {}

    static ProtocolParameters read(long epoch, Span cbor) {
        List<ParameterValue> items = new ArrayList<>(
                cbor.reader().list(in -> new ParameterValue(in.span().copy())));
        int version = OF_BABBAGE.indexOf(Parameter.VERSION);
        // Under node-to-client versions up to 20, Babbage's protocol version is two items and not a pair.
        if (items.size() > version + 1 && items.get(version).reader().peek() != Major.ARRAY) {
            items.set(version, ParameterValue.of(items.subList(version, version + 2)));
            items.remove(version + 1);
        }
        Era era = items.size() > OF_BABBAGE.size() ? Era.CONWAY : Era.BABBAGE;
        List<Parameter> parameters = Parameter.of(era);
        if (items.size() < parameters.size()) {
            throw new CborException("an array has too few items");
        }
        SortedMap<Parameter, ParameterValue> values = new TreeMap<>();
        for (int place = 0; place < parameters.size(); place++) {
            values.put(parameters.get(place), items.get(place));
        }
        return new ProtocolParameters(epoch, era, values).requireReadable();
    }

    static Span write(ProtocolParameters parameters) {
        return Span.of(
                ParameterValue.of(List.copyOf(parameters.values().values())).bytes());
    }
}
