package dev.kedge.simulator.relay;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.wire.LedgerQuery;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.LocalTxSubmission;
import dev.kedge.cardano.wire.Points;
import dev.kedge.ledger.staking.RewardAccount;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers one client's state queries and submissions. A message out of turn is a {@link CborException}. */
final class LocalProtocols {
    private static final int ERA = Era.CONWAY.number();

    private final NodeLedger ledger;
    private NodeLedger.@Nullable State acquired;

    LocalProtocols(NodeLedger ledger) {
        this.ledger = ledger;
    }

    /** Empty for a message that has no answer. */
    Optional<byte[]> answer(LocalStateQuery message) {
        if (message instanceof LocalStateQuery.Acquire first && acquired == null) {
            return Optional.of(acquire(first.point()).encode());
        }
        if (message instanceof LocalStateQuery.Reacquire next && acquired != null) {
            return Optional.of(acquire(next.point()).encode());
        }
        if (message instanceof LocalStateQuery.Query query && acquired != null) {
            return Optional.of(new LocalStateQuery.Result(
                            Span.of(result(query.query(), acquired).toBytes()))
                    .encode());
        }
        if (acquired == null ? message instanceof LocalStateQuery.Done : message instanceof LocalStateQuery.Release) {
            acquired = null;
            return Optional.empty();
        }
        throw new CborException("a state query out of turn");
    }

    Optional<byte[]> answer(LocalTxSubmission message) {
        if (message instanceof LocalTxSubmission.Done) {
            return Optional.empty();
        }
        if (!(message instanceof LocalTxSubmission.Submit submit)) {
            throw new CborException("a submission out of turn");
        }
        if (submit.era() != ERA) {
            return reject(eraMismatch(submit.era()));
        }
        List<byte[]> failures = ledger.submit(submit.transaction());
        if (failures.isEmpty()) {
            return Optional.of(new LocalTxSubmission.Accept().encode());
        }
        CborWriter reason = new CborWriter().array(1).array(2).number(ERA).array(failures.size());
        failures.forEach(reason::raw);
        return reject(reason);
    }

    private LocalStateQuery acquire(@Nullable Point block) {
        acquired = block == null ? ledger.tip() : ledger.at(block).orElse(null);
        return block != null && acquired == null
                ? new LocalStateQuery.Failure(ledger.isTooOld(block))
                : new LocalStateQuery.Acquired();
    }

    private static Optional<byte[]> reject(CborWriter reason) {
        return Optional.of(new LocalTxSubmission.Reject(Span.of(reason.toBytes())).encode());
    }

    private static CborWriter result(LedgerQuery query, NodeLedger.State state) {
        CborWriter out = new CborWriter();
        if (query instanceof LedgerQuery.CurrentEra) {
            return out.number(ERA);
        }
        if (!(query instanceof LedgerQuery.OfEra ofEra)) {
            return Points.write(state.block(), out);
        }
        if (ofEra.era() != ERA) {
            return eraMismatch(ofEra.era());
        }
        out.array(1);
        if (query instanceof LedgerQuery.Accounts accounts) {
            return accounts(accounts.stakers(), state.accounts(), out);
        }
        return query instanceof LedgerQuery.Epoch
                ? out.number(state.parameters().epoch())
                : out.raw(state.parameters().cbor());
    }

    private static CborWriter accounts(List<Credential> asked, Map<Credential, RewardAccount> all, CborWriter out) {
        Map<Credential, Credential> pools = new LinkedHashMap<>();
        Map<Credential, BigInteger> rewards = new LinkedHashMap<>();
        for (Credential staker : asked) {
            RewardAccount account = all.get(staker);
            if (account != null) {
                rewards.put(staker, account.rewards());
                Optional.ofNullable(account.pool()).ifPresent(pool -> pools.put(staker, pool));
            }
        }
        out.array(2).map(pools.size());
        pools.forEach((staker, pool) -> out.raw(staker.cbor()).bytes(pool.hash()));
        out.map(rewards.size());
        rewards.forEach((staker, lovelace) -> out.raw(staker.cbor()).number(lovelace));
        return out;
    }

    private static CborWriter eraMismatch(int asked) {
        CborWriter out = new CborWriter().array(2);
        for (int era : List.of(asked, ERA)) {
            String name = era < Era.values().length ? Era.ofNumber(era).name() : "UNKNOWN";
            out.array(2).number(era).text(name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT));
        }
        return out;
    }
}
