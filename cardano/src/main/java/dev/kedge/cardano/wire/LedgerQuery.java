package dev.kedge.cardano.wire;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;

/** The questions that Kedge asks in {@link LocalStateQuery}. */
public sealed interface LedgerQuery {

    CborWriter write(CborWriter out);

    /** Gives the era's number. */
    record CurrentEra() implements LedgerQuery {
        @Override
        public CborWriter write(CborWriter out) {
            return out.array(2).number(0).array(2).number(2).array(1).number(1);
        }
    }

    /** Gives the point of the block whose state was acquired. */
    record ChainPoint() implements LedgerQuery {
        @Override
        public CborWriter write(CborWriter out) {
            return out.array(1).number(3);
        }
    }

    /** A question to one era's ledger. It gives {@code [value]}, or the names of two eras if the node is in another. */
    sealed interface OfEra extends LedgerQuery {
        int era();
    }

    record Epoch(int era) implements OfEra {
        @Override
        public CborWriter write(CborWriter out) {
            return inEra(out, era).array(1).number(1);
        }
    }

    record Parameters(int era) implements OfEra {
        @Override
        public CborWriter write(CborWriter out) {
            return inEra(out, era).array(1).number(3);
        }
    }

    /** Gives {@code [{credential: pool}, {credential: lovelace}]}. An unregistered credential is in neither. */
    record Accounts(int era, List<Credential> stakers) implements OfEra {
        @Override
        public CborWriter write(CborWriter out) {
            inEra(out, era).array(2).number(10).tag(258).array(stakers.size());
            stakers.forEach(staker -> out.raw(staker.cbor()));
            return out;
        }
    }

    static LedgerQuery read(CborReader in) {
        CborReader.Items query = in.array();
        long kind = query.item().number();
        if (kind == 3) {
            return new ChainPoint();
        }
        if (kind == 0) {
            CborReader.Items ofBlocks = query.item().array();
            long scope = ofBlocks.item().number();
            CborReader.Items inner = ofBlocks.item().array();
            int first = inner.item().smallNumber();
            if (scope == 0) {
                return readOfEra(first, inner.item());
            }
            if (scope == 2 && first == 1) {
                return new CurrentEra();
            }
        }
        throw in.error("an unknown query");
    }

    private static LedgerQuery readOfEra(int era, CborReader in) {
        CborReader.Items query = in.array();
        return switch (query.item().smallNumber()) {
            case 1 -> new Epoch(era);
            case 3 -> new Parameters(era);
            case 10 -> new Accounts(era, query.item().list(Credential::read));
            default -> throw in.error("an unknown query");
        };
    }

    private static CborWriter inEra(CborWriter out, int era) {
        return out.array(2).number(0).array(2).number(0).array(2).number(era);
    }
}
