package dev.kedge.cardano.block;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;

/**
 * A block from Shelley to Conway, which keeps bodies, witnesses, auxiliary data and failures in separate segments.
 *
 * <p>Dingo's development mode departs from the ledger's CDDL in three ways that can only mean "none", and so are read as that:
 * zeros for the first block's parent, and null for no auxiliary data and for no operational key.
 */
final class ShelleyBlock implements BlockParts {
    private static final Span NO_AUXILIARY_DATA = Span.of(new CborWriter().nil().toBytes());

    private static final Hash ZERO_HASH = new Hash(new byte[Hash.SIZE]);

    private final Era era;
    private final Span header;
    private final List<Span> segments = new ArrayList<>(4);
    private final List<Span> bodies;
    private final List<Span> witnesses;
    private final Map<Integer, Span> auxiliaryData;
    private final Set<Integer> failed;

    ShelleyBlock(Era era, CborReader in) {
        this.era = era;
        CborReader.Items parts = in.array();
        header = parts.item().span();
        bodies = segment(parts.item(), items -> items.list(CborReader::span));
        witnesses = segment(parts.item(), items -> items.list(CborReader::span));
        auxiliaryData = segment(parts.item(), ShelleyBlock::byIndex);
        failed = era.atLeast(Era.ALONZO)
                ? Set.copyOf(segment(parts.item(), items -> items.list(CborReader::smallNumber)))
                : Set.of();
        if (parts.next() || bodies.size() != witnesses.size()) {
            throw in.error("the segments do not fit a block of era " + era);
        }
    }

    static Header header(Era era, Span header) {
        CborReader in = header.reader();
        CborReader.Items fields = in.array().item().array();
        long height = fields.item().number();
        long slot = fields.item().number();
        Hash previous = fields.item().takeNull() ? null : new Hash(in.bytes(Hash.SIZE));
        return new Header(
                era,
                Hash.of(header),
                ZERO_HASH.equals(previous) ? null : previous,
                slot,
                height,
                false,
                OptionalLong.empty());
    }

    @Override
    public Header header() {
        return header(era, header);
    }

    @Override
    public Production production(int size) {
        return production(era, header);
    }

    static Production production(Era era, Span header) {
        CborReader in = header.reader();
        CborReader.Items fields = in.array().item().array().skip(3);
        Credential issuer = Credential.ofVerificationKey(fields.item().byteContent());
        byte[] vrfKey = fields.item().bytes();
        boolean babbage = era.atLeast(Era.BABBAGE);
        Hash nonce = fields.item()
                .span()
                .tryRead(result -> nonce(babbage, result.array().item().byteContent()))
                .orElse(null);
        long bodySize = fields.skip(babbage ? 0 : 1).item().number();
        // Babbage also gave the operational certificate an array of its own.
        CborReader.Items certificate = babbage ? fields.skip(1).item().array() : fields.skip(1);
        return new Production(
                issuer,
                vrfKey,
                certificate.item().takeNull() ? new byte[0] : in.bytes(),
                certificate.item().unsigned().longValue(),
                bodySize,
                nonce);
    }

    /** Babbage has one VRF result for the nonce and the lottery, and sets the nonce's apart with a letter. */
    private static Hash nonce(boolean babbage, Span vrfOutput) {
        return babbage ? Hash.of(Blake2b.of(Hash.SIZE).add('N').add(vrfOutput).finish()) : Hash.of(vrfOutput);
    }

    @Override
    public boolean bodyMatchesHeader() {
        Blake2b body = Blake2b.of(Hash.SIZE);
        segments.forEach(segment -> body.add(Hash.of(segment).bytes()));
        return Arrays.equals(body.finish(), bodyHash(era, header));
    }

    static byte[] bodyHash(Era era, Span header) {
        // Babbage merged the header's two VRF results into one.
        int fieldsBefore = era.atLeast(Era.BABBAGE) ? 7 : 8;
        return header.reader().array().item().array().skip(fieldsBefore).item().bytes();
    }

    @Override
    public List<Transaction> transactions() {
        List<Transaction> transactions = new ArrayList<>(bodies.size());
        for (int i = 0; i < bodies.size(); i++) {
            Span auxiliary = auxiliaryData.getOrDefault(i, NO_AUXILIARY_DATA);
            transactions.add(Transaction.of(bodies.get(i), witnesses.get(i), !failed.contains(i), auxiliary));
        }
        return transactions;
    }

    private <T> T segment(CborReader in, Function<CborReader, T> read) {
        int start = in.position();
        T content = read.apply(in);
        segments.add(in.spanFrom(start));
        return content;
    }

    private static Map<Integer, Span> byIndex(CborReader in) {
        Map<Integer, Span> byIndex = new HashMap<>();
        if (in.takeNull()) {
            return byIndex;
        }
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            byIndex.put(in.smallNumber(), in.span());
        }
        return byIndex;
    }
}
