package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.staking.Pools;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.ipv6.IPv6Address;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A transaction's certificates, by kind. A failed transaction has none. */
final class CertificateRoutes {

    /** A delegation or a new pool is in the snapshot taken at the end of its epoch, which is used an epoch later. */
    private static final int EPOCHS_UNTIL_ACTIVE = 2;

    private interface Finder {
        Stream<?> in(Call call, RowKey key, Certificate certificate);
    }

    record Counts(
            long mirCertCount, long delegationCount, long stakeCertCount, long poolUpdateCount, long poolRetireCount) {
        static Counts of(Transaction tx) {
            return new Counts(
                    effective(tx).stream()
                            .filter(certificate -> certificate.named(Relation.MIR_RECIPIENT) != null)
                            .count(),
                    mentions(tx, Relation.STAKE_DELEGATION),
                    mentions(tx, Relation.STAKE_REGISTRATION) + mentions(tx, Relation.STAKE_DEREGISTRATION),
                    ofType(tx, CertificateType.POOL_REGISTRATION),
                    ofType(tx, CertificateType.POOL_RETIREMENT));
        }

        private static long mentions(Transaction tx, Relation role) {
            return effective(tx).stream()
                    .flatMap(certificate -> certificate.mentions().stream())
                    .filter(mention -> mention.relation() == role)
                    .count();
        }

        private static long ofType(Transaction tx, CertificateType type) {
            return effective(tx).stream()
                    .filter(certificate -> certificate.type() == type)
                    .count();
        }
    }

    record Stake(int certIndex, String address, boolean registration) {}

    record Delegated(int index, int certIndex, String address, String poolId, long activeEpoch) {}

    record InstantReward(String pot, int certIndex, String address, String amount) {}

    record PoolRetirement(int certIndex, String poolId, BigInteger retiringEpoch) {}

    record PoolUpdate(
            int certIndex,
            String poolId,
            String vrfKey,
            String pledge,
            double marginCost,
            String fixedCost,
            String rewardAccount,
            List<String> owners,
            PoolFile metadata,
            List<PoolRelay> relays,
            long activeEpoch) {}

    /** The last four are in the file itself, which Kedge does not fetch. */
    record PoolFile(
            @Nullable String url,
            @Nullable String hash,
            @Nullable String ticker,
            @Nullable String name,
            @Nullable String description,
            @Nullable String homepage) {
        static PoolFile of(@Nullable Anchor file) {
            return new PoolFile(
                    file == null ? null : file.url(),
                    file == null ? null : file.hash().hex(),
                    null,
                    null,
                    null,
                    null);
        }
    }

    record PoolRelay(
            @Nullable String ipv4,
            @Nullable String ipv6,
            @Nullable String dns,
            @Nullable String dnsSrv,
            int port) {
        static PoolRelay of(PoolParameters.PoolRelay relay) {
            return new PoolRelay(
                    relay.ipv4(),
                    relay.ipv6() == null ? null : shortest(relay.ipv6()),
                    relay.dns(),
                    relay.dnsSrv(),
                    Objects.requireNonNullElse(relay.port(), 0));
        }

        /** db-sync spells it as glibc's {@code inet_ntop} does, which gives the dots of an IPv4 address that it holds. */
        private static String shortest(String text) {
            IPv6Address address = new IPAddressString(text).getAddress().toIPv6();
            boolean holdsIpv4 = address.isIPv4Mapped()
                    || (address.isIPv4Compatible() && !address.getSegment(6).isZero());
            return holdsIpv4 ? address.toMixedString() : address.toCanonicalString();
        }
    }

    private CertificateRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                of(route, "stakes", CertificateRoutes::stake),
                of(route, "delegations", CertificateRoutes::delegation),
                of(route, "mirs", CertificateRoutes::instantRewards),
                of(route, "pool_updates", CertificateRoutes::poolUpdate),
                of(
                        route,
                        "pool_retires",
                        (call, key, certificate) -> Stream.ofNullable(certificate.retirementEpoch())
                                .map(epoch -> new PoolRetirement(key.ordinal(), poolOf(certificate), epoch))));
    }

    static long activeEpoch(Call call, RowKey certificate) {
        return call.snapshot().network().timeline().epochOf(certificate.slot()) + EPOCHS_UNTIL_ACTIVE;
    }

    /** The pool that it delegates to, registers or retires. */
    static String poolOf(Certificate certificate) {
        Credential target = certificate.named(Relation.DELEGATION_TARGET);
        return CredentialSpelling.spell(
                target != null ? target : requireNonNull(certificate.named(Relation.POOL_OPERATOR)),
                CredentialSpelling.Role.POOL);
    }

    static double margin(PoolParameters pool) {
        return pool.margin().numerator().doubleValue()
                / pool.margin().denominator().doubleValue();
    }

    private static Route of(RouteFactory route, String name, Finder finder) {
        return route.one("/txs/{}/" + name, call -> {
            LoadedTx loaded = TransactionRoutes.load(call, false);
            List<Certificate> all = effective(loaded.tx());
            return IntStream.range(0, all.size())
                    .boxed()
                    .<Object>flatMap(
                            index -> finder.in(call, new RowKey(loaded.key().position(), index), all.get(index)))
                    .toList();
        });
    }

    private static List<Certificate> effective(Transaction tx) {
        return tx.valid() ? tx.certificates() : List.of();
    }

    private static Stream<String> stakers(Call call, Certificate certificate, Relation role) {
        return certificate.mentions().stream()
                .filter(mention -> mention.relation() == role)
                .map(Mention::credential)
                .distinct()
                .sorted(Credential.LEDGER_ORDER)
                .map(staker -> Spellings.stakeAddress(call.snapshot(), staker));
    }

    private static Stream<Stake> stake(Call call, RowKey key, Certificate certificate) {
        return Stream.concat(
                stakers(call, certificate, Relation.STAKE_REGISTRATION)
                        .map(address -> new Stake(key.ordinal(), address, true)),
                stakers(call, certificate, Relation.STAKE_DEREGISTRATION)
                        .map(address -> new Stake(key.ordinal(), address, false)));
    }

    private static Stream<Delegated> delegation(Call call, RowKey key, Certificate certificate) {
        return stakers(call, certificate, Relation.STAKE_DELEGATION)
                .map(address -> new Delegated(
                        key.ordinal(), key.ordinal(), address, poolOf(certificate), activeEpoch(call, key)));
    }

    private static Stream<InstantReward> instantRewards(Call call, RowKey key, Certificate certificate) {
        return Stream.ofNullable(certificate.instantRewards())
                .flatMap(move -> move.rewards().entrySet().stream()
                        .sorted(Map.Entry.comparingByKey(Credential.LEDGER_ORDER))
                        .map(reward -> new InstantReward(
                                move.fromTreasury() ? "treasury" : "reserve",
                                key.ordinal(),
                                Spellings.stakeAddress(call.snapshot(), reward.getKey()),
                                reward.getValue().toString())));
    }

    private static Stream<PoolUpdate> poolUpdate(Call call, RowKey key, Certificate certificate) {
        PoolParameters pool = certificate.poolParameters();
        if (pool == null) {
            return Stream.empty();
        }
        // New terms of a registered pool wait for the next epoch before they reach a snapshot.
        call.coverage().requireWholePast();
        boolean again =
                Pools.isRegistered(call.snapshot(), requireNonNull(certificate.named(Relation.POOL_OPERATOR)), key);

        return Stream.of(new PoolUpdate(
                key.ordinal(),
                poolOf(certificate),
                pool.vrfKeyHash().hex(),
                pool.pledge().toString(),
                margin(pool),
                pool.cost().toString(),
                // Before Alonzo it could name another network, which the ledger ignored.
                Spellings.stakeAddress(call.snapshot(), requireNonNull(certificate.named(Relation.POOL_REWARD))),
                stakers(call, certificate, Relation.POOL_OWNER).toList(),
                PoolFile.of(pool.metadata()),
                pool.relays().stream().map(PoolRelay::of).toList(),
                activeEpoch(call, key) + (again ? 1 : 0)));
    }
}
