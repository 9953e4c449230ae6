package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;

/**
 * Reads the hashes inside a transaction. One that is too long is cut to size: some node versions accept it that way,
 * and an indexer must be able to follow the chain that its node follows.
 */
final class Hashes {
    private Hashes() {}

    static Hash hash(CborReader in) {
        return new Hash(atLeast(Hash.SIZE, in).copy());
    }

    static Credential key(CborReader in) {
        return credential(false, in);
    }

    static Credential credential(boolean script, CborReader in) {
        Span hash = atLeast(Credential.HASH_SIZE, in);
        return Credential.at(script, hash.source(), hash.start());
    }

    /** {@code [0, key hash]} or {@code [1, script hash]}. */
    static Credential credential(CborReader in) {
        CborReader.Items fields = in.array();
        boolean script = fields.item().number() == 1;
        Credential credential = credential(script, fields.item());
        fields.finish();
        return credential;
    }

    static OutputRef outputRef(CborReader in) {
        CborReader.Items fields = in.array();
        OutputRef ref = new OutputRef(hash(fields.item()), fields.item().smallNumber());
        fields.finish();
        return ref;
    }

    private static Span atLeast(int size, CborReader in) {
        Span hash = in.byteContent();
        if (hash.length() < size) {
            throw in.error("a hash has " + hash.length() + " bytes instead of " + size);
        }
        return new Span(hash.source(), hash.start(), hash.start() + size);
    }
}
