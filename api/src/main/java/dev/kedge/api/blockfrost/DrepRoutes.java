package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.DrepActivity;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.Representative;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.CertificateRow;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes under /governance/dreps, but for a DRep's votes. The lists of an unknown DRep are empty. */
final class DrepRoutes {
    private static final String DREPS = "/governance/dreps";

    /** The members that both shapes have. */
    record Shared(
            String drepId,
            String hex,
            String amount,
            boolean hasScript,
            boolean retired,
            boolean expired,
            @Nullable Long lastActiveEpoch) {}

    record Listed(@JsonUnwrapped Shared shared, @Nullable AnchoredFile metadata) {}

    record Whole(
            @JsonUnwrapped Shared shared,
            boolean active,
            @Nullable Long activeEpoch) {}

    record Metadata(
            String drepId, String hex, @JsonUnwrapped AnchoredFile file) {}

    record Delegator(String address, String amount) {}

    record Update(
            String txHash,
            int certIndex,
            String action,
            @Nullable String deposit) {}

    /** The list's own parameters. A null admits both values. */
    private record Selection(
            boolean byAmount,
            @Nullable Boolean retired,
            @Nullable Boolean expired) {
        static Selection of(QueryString query) {
            return new Selection(
                    query.value("order_by", "amount", text -> Optional.of(text).filter("amount"::equals))
                            .isPresent(),
                    truth(query, "retired"),
                    truth(query, "expired"));
        }

        boolean admits(Representative row) {
            return (retired == null || retired == row.is(DrepRow.Status.RETIRED))
                    && (expired == null || expired == row.is(DrepRow.Status.INACTIVE));
        }

        private static @Nullable Boolean truth(QueryString query, String name) {
            return query.value(
                            name,
                            "true or false",
                            text -> Optional.ofNullable(
                                    Map.of("true", true, "false", false).get(text)))
                    .orElse(null);
        }
    }

    private DrepRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list(DREPS, Selection::of, DrepRoutes::list),
                route.one(DREPS + "/{}", DrepRoutes::whole),
                route.one(DREPS + "/{}/metadata", DrepRoutes::metadata),
                route.list(DREPS + "/{}/delegators", DrepRoutes::delegators),
                route.list(DREPS + "/{}/updates", DrepRoutes::updates));
    }

    /** The DRep of the path, if it has been registered and the rules show it. */
    static Optional<Credential> registered(Call call) {
        return find(call, DrepId.parse(call.argument())).map(row -> row.choice().credential());
    }

    private static Listing.Page list(Call call, Selection wanted) {
        LedgerAt ledger = call.ledger();
        RowSource<Representative> rows = wanted.byAmount
                ? Representative.byVotingPower(ledger, call.paging().order())
                : Representative.all(ledger);
        Listing<Representative> listing =
                call.state(call.shown().naming(rows.filter(wanted::admits), DrepRoutes::judged), call.until()::slot);
        return (wanted.byAmount ? listing.within(Representative.ANY_KEY).ordered(Direction.ASCENDING) : listing)
                .render(some -> {
                    Function<Representative, DrepActivity> activity = activity(call, some);
                    return some.stream()
                            .map(row -> new Listed(
                                    shared(ledger, new DrepId(row.choice(), true), row, activity.apply(row)),
                                    file(row).orElse(null)))
                            .toList();
                });
    }

    private static Whole whole(Call call) {
        DrepId id = DrepId.parse(call.argument());
        Representative row = find(call, id).orElseThrow(() -> Refusal.notFound("DRep"));
        DrepActivity activity = activity(call, List.of(row)).apply(row);
        Shared shared = shared(call.ledger(), id, row, activity);
        return new Whole(
                shared, !shared.retired, shared.retired ? null : epochOf(call.snapshot(), activity.registeredAtSlot()));
    }

    private static Metadata metadata(Call call) {
        DrepId id = DrepId.parse(call.argument());
        return find(call, id)
                .flatMap(DrepRoutes::file)
                .map(file -> new Metadata(id.bech32(), id.hex(), file))
                .orElseThrow(() -> Refusal.notFound("DRep with an anchor"));
    }

    private static Listing.Page delegators(Call call) {
        DrepId id = DrepId.parse(call.argument());
        if (find(call, id).isEmpty()) {
            return call.emptyList();
        }
        return LiveStakes.ofDelegators(call, Delegators.ofDrep(call.ledger(), id.choice()), Delegator::new);
    }

    private static Listing.Page updates(Call call) {
        Credential drep = registered(call).orElse(null);
        if (drep == null) {
            return call.emptyList();
        }
        return call.events(CertificateRow.ofDrep(call.snapshot(), drep)).render(rows -> {
            Iterator<Certificate> certificates = CertificateRow.certificates(call.snapshot(), rows);
            return TxLocation.withEach(call.snapshot(), rows, (row, at) -> update(row, certificates.next(), at));
        });
    }

    private static Update update(CertificateRow row, Certificate certificate, TxLocation at) {
        int index = row.key().ordinal();
        return switch (row.type()) {
            case DREP_REGISTRATION ->
                new Update(at.tx(), index, "registered", Spellings.decimal(certificate.deposit()));
            case DREP_RETIREMENT -> new Update(at.tx(), index, "deregistered", null);
            default -> new Update(at.tx(), index, "updated", null);
        };
    }

    private static Optional<Representative> find(Call call, DrepId id) {
        return Representative.find(call.ledger(), List.of(id.choice())).stream()
                .filter(row -> call.shown().among(judged(row)).equals(judged(row)))
                .findFirst();
    }

    /** No rule hides a predefined option. */
    private static List<DrepRow> judged(Representative row) {
        return Stream.ofNullable(row.drep()).toList();
    }

    private static Function<Representative, DrepActivity> activity(Call call, List<Representative> rows) {
        Map<Credential, DrepActivity> byDrep = DrepActivity.of(
                call.snapshot(),
                rows.stream()
                        .flatMap(row -> Stream.ofNullable(row.choice().credential()))
                        .toList(),
                call.until().slot());
        return row -> byDrep.getOrDefault(row.choice().credential(), DrepActivity.NONE);
    }

    private static Shared shared(LedgerAt ledger, DrepId id, Representative row, DrepActivity activity) {
        Credential drep = row.choice().credential();
        return new Shared(
                id.bech32(),
                id.hex(),
                Long.toString(ledger.governance().votingPower(row.choice())),
                drep != null && drep.isScript(),
                row.is(DrepRow.Status.RETIRED),
                row.is(DrepRow.Status.INACTIVE),
                epochOf(ledger.snapshot(), activity.lastActiveAtSlot()));
    }

    private static Optional<AnchoredFile> file(Representative row) {
        return Optional.ofNullable(row.drep()).map(drep -> drep.drep().anchor()).map(AnchoredFile::of);
    }

    private static @Nullable Long epochOf(Snapshot snapshot, @Nullable Long slot) {
        return slot == null ? null : snapshot.network().timeline().epochOf(slot);
    }
}
