package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolTerms;
import dev.kedge.ledger.state.PoolFigure;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A pool that is registered or once was, with the terms that are in force.")
public record PoolItem(
        String pool,
        @Doc("active, retiring or retired.") String status,
        @JsonUnwrapped CertificateView.PoolTerms terms,

        @Doc("The terms that it has registered again with in this epoch. They replace the others at the next.")
        CertificateView.@Nullable PoolTerms nextTerms,

        @Doc("What it paid to register.") @Quantity String deposit,

        @Doc("At whose start it retires, or retired.") @Nullable
        Long retirementEpoch,

        @Doc("Its stake in this epoch.") @Quantity String activeStake,

        @Doc("What its delegators have now, in their outputs and as rewards.") @Quantity
        String liveStake,

        @Doc("How many accounts delegate to it now.") long delegators,
        @Doc("How many it has made.") long blocks,
        @Doc("How many of those are in this epoch.") long epochBlocks,
        FirstRegistration firstSeen) {
    /** Renders the rows, and stops early where they fill a page. */
    public static List<PoolItem> of(Snapshot snapshot, List<PoolRow> rows) {
        // Each owner is spelt at twice its size, and the terms can be there twice.
        List<PoolRow> first = PageBytes.first(
                rows,
                row -> 2L
                        * (row.pool().terms().certificate().cbor().length()
                                + row.pool().latest().certificate().cbor().length()));
        return FirstRegistration.withEach(snapshot, first, (row, firstSeen) -> of(snapshot, row, firstSeen));
    }

    private static PoolItem of(Snapshot snapshot, PoolRow row, FirstRegistration firstSeen) {
        Pool pool = row.pool();
        PoolTerms next = pool.next();
        Pool.Retirement retirement = pool.retirement();
        return new PoolItem(
                CredentialSpelling.spell(row.id(), CredentialSpelling.Role.POOL),
                PoolStatus.of(pool).toString(),
                requireNonNull(CertificateView.poolTerms(snapshot, pool.terms().certificate())),
                next == null ? null : CertificateView.poolTerms(snapshot, next.certificate()),
                Long.toString(pool.deposit()),
                retirement == null ? null : retirement.epoch(),
                Long.toString(row.activeStake()),
                Long.toString(row.figure(PoolFigure.LIVE_STAKE)),
                row.figure(PoolFigure.DELEGATORS),
                row.figure(PoolFigure.BLOCKS),
                row.figure(PoolFigure.EPOCH_BLOCKS),
                firstSeen);
    }
}
