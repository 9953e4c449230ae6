package dev.kedge.ledger.model;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import org.jspecify.annotations.Nullable;

/**
 * A pool that is registered or once was.
 *
 * @param number its place among all pools, in the order of their first registrations
 * @param terms in force
 * @param next the terms that it has registered again with in this epoch, which count from the next
 * @param deposit what it paid, and gets back
 * @param retirement the one that is due or has happened; registering again cancels it
 */
public record Pool(
        int number,
        ChainPlace firstSeen,
        PoolTerms terms,
        @Nullable PoolTerms next,
        long deposit,
        @Nullable Retirement retirement,
        boolean retired)
        implements Listed {
    /** The pool leaves at the start of this epoch. */
    public record Retirement(ChainPlace place, long epoch) {}

    public static Pool read(CborReader in) {
        return new Pool(
                in.smallNumber(),
                ChainPlace.read(in),
                PoolTerms.read(in),
                Fields.orNull(in, PoolTerms::read),
                in.number(),
                Fields.orNull(in, same -> new Retirement(ChainPlace.read(in), in.number())),
                in.bool());
    }

    public void write(CborWriter out) {
        firstSeen.write(out.number(number));
        terms.write(out);
        Fields.orNull(out, next, PoolTerms::write);
        Fields.orNull(out.number(deposit), retirement, (due, same) -> {
            due.place().write(out);
            out.number(due.epoch());
        });
        out.bool(retired);
    }

    /** The terms of its last registration, whether or not they are in force yet. */
    public PoolTerms latest() {
        return next == null ? terms : next;
    }

    /** Whether its terms have this VRF key, now or from the next epoch on. */
    public boolean hasVrfKey(Hash key) {
        return terms.vrfKey().equals(key) || latest().vrfKey().equals(key);
    }

    public Pool registeredAgain(PoolTerms later) {
        return new Pool(number, firstSeen, terms, later, deposit, null, false);
    }

    public Pool retiring(Retirement due) {
        return new Pool(number, firstSeen, terms, next, deposit, due, false);
    }

    /** The pool after the boundary that starts this epoch. */
    public Pool entering(long epoch) {
        return new Pool(
                number,
                firstSeen,
                latest(),
                null,
                deposit,
                retirement,
                retirement != null && retirement.epoch() <= epoch);
    }
}
