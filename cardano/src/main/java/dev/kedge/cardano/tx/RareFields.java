package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of a transaction's body that are read only when they are asked for. One of another shape counts as absent. */
public record RareFields(Map<Integer, Span> byKey) {
    /** The genesis keys' way to change parameters, before Conway. */
    public record Update(Map<Credential, Span> parametersByGenesisKey, BigInteger epoch) {}

    public @Nullable Update update() {
        return read(6, in -> {
            CborReader.Items fields = in.array();
            Map<Credential, Span> proposed = new LinkedHashMap<>();
            for (CborReader.Items entries = fields.item().map(); entries.next(); ) {
                proposed.put(Hashes.key(in), in.span());
            }
            return new Update(proposed, fields.item().unsigned());
        });
    }

    public @Nullable Span auxiliaryDataHash() {
        return read(7, CborReader::byteContent);
    }

    public @Nullable Span scriptDataHash() {
        return read(11, CborReader::byteContent);
    }

    public @Nullable Integer networkId() {
        return read(15, CborReader::smallNumber);
    }

    public List<Proposal> proposals() {
        List<Proposal> proposals = read(20, in -> in.list(Proposal::read));
        return proposals == null ? List.of() : proposals;
    }

    /** What the transaction asserts that the treasury holds. */
    public @Nullable BigInteger treasuryValue() {
        return read(21, CborReader::unsigned);
    }

    public @Nullable BigInteger donation() {
        return read(22, CborReader::unsigned);
    }

    private <T> @Nullable T read(int key, Function<CborReader, @Nullable T> reader) {
        Span field = byKey.get(key);
        return field == null ? null : field.tryRead(reader).orElse(null);
    }
}
