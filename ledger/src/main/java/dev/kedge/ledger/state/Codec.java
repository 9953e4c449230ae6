package dev.kedge.ledger.state;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.ledger.model.Fields;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Turns a key or a value of a {@link Book} into bytes and back. */
public record Codec<T>(BiConsumer<T, CborWriter> writer, Function<CborReader, T> reader) {
    /** Those that are not negative keep their order as bytes. */
    static final Codec<Long> NUMBER = new Codec<>((number, out) -> out.number(number.longValue()), Fields::signed);

    static final Codec<Credential> CREDENTIAL = new Codec<>(Fields::write, Fields::credential);

    public byte[] encode(T value) {
        CborWriter out = new CborWriter();
        writer.accept(value, out);
        return out.toBytes();
    }

    public T decode(byte[] bytes) {
        return reader.apply(new CborReader(bytes));
    }
}
