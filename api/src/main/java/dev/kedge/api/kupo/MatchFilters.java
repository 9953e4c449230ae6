package dev.kedge.api.kupo;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.QueryString;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Scope;
import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import dev.kedge.store.transactions.TxRow;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's pattern and its filter, which is a pattern too. An output must match both. */
record MatchFilters(List<OutputPattern> patterns) {

    static MatchFilters of(OutputPattern pattern, QueryString parameters) {
        Optional<OutputPattern> byPolicy = parameters
                .value("policy_id", "56 hex digits", PolicyId::parse)
                .map(policy -> new OutputPattern.Holding(
                        policy,
                        parameters
                                .value("asset_name", "up to 32 bytes in hex", name -> PatternReader.asset(policy, name))
                                .orElse(null)));
        Optional<OutputPattern> byTransaction = transactionId(parameters)
                .map(tx -> new OutputPattern.CreatedBy(
                        tx,
                        parameters
                                .value("output_index", "a whole number from 0", PatternReader::outputIndex)
                                .orElse(null)));
        if ((byPolicy.isPresent() && byTransaction.isPresent())
                || (byPolicy.isEmpty() && parameters.has("asset_name"))
                || (byTransaction.isEmpty() && parameters.has("output_index"))) {
            throw Problem.invalid(
                    "These filters do not go together. Give `policy_id`, which `asset_name` can narrow, or else `transaction_id`, which `output_index` can.");
        }
        return new MatchFilters(Stream.concat(Stream.of(pattern), byPolicy.or(() -> byTransaction).stream())
                .toList());
    }

    static Optional<Hash> transactionId(QueryString parameters) {
        return parameters.value("transaction_id", "64 hex digits", Typed::hash);
    }

    /** Finds all the matches, and others too unless the {@link #sieve} is null. On a matched index, a covered key drives it. */
    UtxoSearch search(Snapshot snapshot, boolean onlyUnspent) {
        Coverage coverage = snapshot.coverage();
        Owners owners =
                preferCovered(owners(), candidate -> candidate.keys().stream().allMatch(coverage.keys()::covers));
        OutputPattern.Holding holding = preferCovered(
                all(OutputPattern.Holding.class).toList(),
                candidate -> coverage.keys().covers(keyOf(candidate)));
        List<Hash> creators = all(OutputPattern.CreatedBy.class)
                .map(OutputPattern.CreatedBy::tx)
                .distinct()
                .toList();
        List<Collection<Bytes>> keys = List.of(
                owners == null ? List.of() : owners.keys(), holding == null ? List.of() : List.of(keyOf(holding)));
        if (creators.isEmpty() || coverage.coversOneOf(keys)) {
            coverage.requireOneOf(keys);
        } else {
            requireFollowed(snapshot, creators);
        }
        List<Hash> creator = creators.size() == 1 ? creators : List.of();
        return new UtxoSearch(
                owners == null ? null : pairedAddresses(snapshot).orElse(owners),
                tokens(snapshot, holding),
                creators.isEmpty()
                        ? null
                        : TxRow.all(
                                snapshot,
                                onlyUnspent
                                        ? History.rangesOfCreators(snapshot, creator)
                                        : History.rangesOf(snapshot, creator)),
                null);
    }

    /** Tests each output that the search finds. Null where the search is exact, as it is for most of the SDKs' requests. */
    @Nullable
    Predicate<Output> sieve(Scope scope) {
        boolean searchSaysAll = owners().size() <= 1
                && all(OutputPattern.Holding.class).count() <= 1
                && all(OutputPattern.Any.class).allMatch(OutputPattern.Any::withByron)
                && all(OutputPattern.CreatedBy.class).allMatch(pattern -> pattern.index() == null);
        return searchSaysAll ? null : output -> matches(output, scope);
    }

    private boolean matches(Output output, Scope scope) {
        return patterns.stream().allMatch(pattern -> pattern.matches(output, scope));
    }

    /** A matched index has all the outputs of a kept transaction, but cannot tell whether a stranger's is spent. */
    private void requireFollowed(Snapshot snapshot, List<Hash> creators) {
        snapshot.coverage().requireTransactions(creators);
        TxBytes.at(snapshot, List.copyOf(TxPositions.of(snapshot, creators).values()))
                .forEachRemaining(tx -> tx.produces().stream()
                        .filter(output -> matches(output, snapshot.scope())
                                && !snapshot.coverage().keys().matches(output))
                        .findFirst()
                        .ifPresent(strangers -> {
                            throw Gap.notMatched("Output " + new OutputRef(tx.hash(), strangers.index()));
                        }));
    }

    /** Lists the owners that could each drive the search. A stake key has fewer outputs than a contract, as a rule, so it comes first. */
    private List<Owners> owners() {
        return Stream.concat(
                        all(OutputPattern.ExactAddress.class)
                                .map(exact -> new Owners(Set.of(exact.address()), Owners.Part.EITHER)),
                        all(OutputPattern.Parts.class)
                                .flatMap(parts -> Stream.concat(
                                        owners(parts.delegation(), Owners.Part.STAKE),
                                        owners(parts.payment(), Owners.Part.PAYMENT))))
                .toList();
    }

    /** Either part of a pattern with both can have any number of outputs, and few addresses have the two together. */
    private Optional<Owners> pairedAddresses(Snapshot snapshot) {
        return all(OutputPattern.Parts.class)
                .filter(parts -> parts.payment() != null
                        && parts.delegation() != null
                        && !parts.payment().equals(parts.delegation()))
                .findFirst()
                .map(parts -> new Owners(
                        Set.copyOf(AddressRow.pairing(
                                snapshot, credentials(parts.payment()), credentials(parts.delegation()))),
                        Owners.Part.EITHER));
    }

    private static List<Credential> credentials(@Nullable String hash) {
        return Owner.parse(requireNonNull(hash)).orElseThrow().credentials();
    }

    private static Stream<Owners> owners(@Nullable String hash, Owners.Part part) {
        return Stream.ofNullable(hash)
                .map(hex -> new Owners(Set.copyOf(Owner.parse(hex).orElseThrow().keys()), part));
    }

    private static Tokens tokens(Snapshot snapshot, OutputPattern.@Nullable Holding holding) {
        if (holding == null) {
            return Tokens.any(snapshot);
        }
        AssetId asset = holding.asset();
        return asset == null
                ? Tokens.of(snapshot, List.of(), List.of(holding.policy()))
                : Tokens.of(snapshot, List.of(asset.fingerprint()), List.of());
    }

    private static Bytes keyOf(OutputPattern.Holding holding) {
        AssetId asset = holding.asset();
        return asset == null ? holding.policy() : asset;
    }

    private static <T> @Nullable T preferCovered(List<T> candidates, Predicate<T> isCovered) {
        return candidates.stream()
                .filter(isCovered)
                .findFirst()
                .or(() -> candidates.stream().findFirst())
                .orElse(null);
    }

    private <T> Stream<T> all(Class<T> kind) {
        return patterns.stream().filter(kind::isInstance).map(kind::cast);
    }
}
