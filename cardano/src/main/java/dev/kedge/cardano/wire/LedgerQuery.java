package dev.kedge.cardano.wire;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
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
            inEra(out, era).array(2).number(10);
            if (knowsSetTag(era)) {
                out.tag(258);
            }
            out.array(stakers.size());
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
            case 10 -> new Accounts(era, readStakers(era, query.item()));
            default -> throw in.error("an unknown query");
        };
    }

    private static List<Credential> readStakers(int era, CborReader in) {
        if (in.peek() == Major.TAG && !knowsSetTag(era)) {
            throw in.error("the tag of a set before Conway");
        }
        return in.list(Credential::read);
    }

    /** A node decodes a query as its era's first protocol version would, and hangs up on a tag that this does not know. */
    private static boolean knowsSetTag(int era) {
        return era >= Era.CONWAY.number();
    }

    private static CborWriter inEra(CborWriter out, int era) {
        return out.array(2).number(0).array(2).number(0).array(2).number(era);
    }
}
