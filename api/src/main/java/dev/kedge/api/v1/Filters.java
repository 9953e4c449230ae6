package dev.kedge.api.v1;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.query.Problem;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.read.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The filters that several lists share. */
public final class Filters {
    private static final String SOME_POLICY = "0e3de3e5f5610cc357a9d57ff1349a7232a75d24f5db13e6c8f7f2b8";
    private static final String CREDENTIAL_FORMS =
            "a stake address, a bech32 credential, credential CBOR in hex, or a 56-digit hash";

    public static final Param<Bytes> ADDRESSES = new Param<>(
            "address",
            "An address (bech32, base58 or hex) or a credential: " + CREDENTIAL_FORMS + ".",
            Map.of(
                    "type",
                    "string",
                    "examples",
                    List.of("addr_test1vpfwv0ezc5g8a4mkku8hhy3y3vp92t7s3ul8g778g5yegsgalc6gc")),
            true,
            (text, chain) -> owner(text, chain, "an address in bech32, base58 or hex, or " + CREDENTIAL_FORMS)
                    .keys());

    public static final Param<PolicyId> POLICIES = Param.text(
                    "policy", "A policy id.", SOME_POLICY, "a policy id, in 56 hex digits", PolicyId::parse)
            .repeated();

    public static final Param<Fingerprint> ASSET = Param.text(
            "asset",
            "Policy and name in hex, with or without a dot between them, or a CIP-14 fingerprint.",
            SOME_POLICY + ".546573744275647a5f34",
            "a policy id and a name of up to 32 bytes in hex, or a fingerprint (asset1…)",
            Fingerprint::parseAsset);

    public static final Param<Fingerprint> ASSETS = ASSET.repeated();

    static final Param<BlockName> BLOCK =
            Param.text("block", "A block's hash or height.", "45000", BlockName.FORMS, BlockName::parse);

    static final Param<Hash> TX = transaction("tx", "A transaction's hash.");

    static final Param<Credential> ACCOUNTS = credentials("account", "Only the rows of this account.");
    static final Param<Credential> POOLS =
            pool("pool", "Only the rows of this pool.").repeated();

    static final Param<ActionId> ACTION = Param.text(
            "action",
            "A governance action: gov_action1…, or its transaction, # (in a URL, %23) and its index.",
            "15f82a365bdee483a4b03873a40d3829cc88c048ff3703e11bd01dd9e035c916#0",
            "gov_action1…, or a transaction's hash, # and an index. In a URL, write # as %23",
            ActionId::parse);

    static final Param<ActionId> ACTIONS = ACTION.repeated();

    private Filters() {}

    static Param<Long> epoch(String description) {
        return Param.number("epoch", description, 0, Integer.MAX_VALUE);
    }

    static Param<Credential> pool(String name, String description) {
        return Param.text(
                name,
                description + " Give pool1…, or its hash in hex.",
                "pool18r62tz408lkgfu6pq5svwzkh2vslkeg6mf72qf3h8njgvzhx9ce",
                "a pool's id: pool1…, or 56 hex digits",
                text -> Typed.hex(text)
                        .filter(hash -> hash.length == Credential.HASH_SIZE)
                        .map(Credential::key)
                        .or(() -> CredentialSpelling.parse(text)
                                .filter(spelled -> spelled.role() == CredentialSpelling.Role.POOL)
                                .map(CredentialSpelling.Spelled::credential)));
    }

    /** A filter that takes any of these values, as they spell themselves. */
    static Param<String> choices(String name, String description, Object[] values) {
        return Param.choice(
                        name,
                        description,
                        Arrays.stream(values).map(Object::toString).toList())
                .repeated();
    }

    /** Those of the values that such a filter names, or all if it was left out. */
    static <T> Set<T> chosen(Query query, Param<String> filter, T[] values) {
        return Arrays.stream(values)
                .filter(value -> !query.has(filter) || query.all(filter).contains(value.toString()))
                .collect(Collectors.toSet());
    }

    static Param<Hash> transaction(String name, String description) {
        return Param.text(
                name,
                description,
                "842a18e8b3280cf769f7a50551525b60820ea74ac8d3223e78939bd36e8185cc",
                "a transaction's hash, in 64 hex digits",
                Typed::hash);
    }

    static Param<Credential> script(String name, String description) {
        return Param.text(
                name,
                description,
                SOME_POLICY,
                "a script's hash, in 56 hex digits or as script1…",
                text -> PolicyId.parse(text)
                        .map(hash -> Credential.script(hash.bytes()))
                        .or(() -> Owner.parse(text)
                                .filter(owner -> owner.spelledAs() == null)
                                .flatMap(owner -> owner.credentials().stream()
                                        .filter(Credential::isScript)
                                        .findFirst())));
    }

    /** Refuses something that was given without {@code address}. */
    static void requireAddress(boolean given, String what) {
        if (given) {
            throw Problem.invalid(what + " is about `address`, which is missing. Add it, or leave " + what + " out.");
        }
    }

    static Tokens tokens(Query query, Snapshot snapshot) {
        return Tokens.of(snapshot, query.all(ASSETS), query.all(POLICIES));
    }

    static Param<Credential> credentials(String name, String description) {
        return new Param<>(
                name,
                description + " Give " + CREDENTIAL_FORMS + ".",
                Map.of(
                        "type",
                        "string",
                        "examples",
                        List.of("stake_test1urc970azyxew8lf0s0wdw8z5pckjxcdn63v7575v4upprks6h5yys")),
                true,
                (text, chain) -> {
                    Owner owner = owner(text, chain, CREDENTIAL_FORMS);
                    Address address = owner.exactAddress();
                    if (address != null) {
                        throw new IllegalArgumentException("That is a whole address, and a credential is needed"
                                + (address.credentials().isEmpty()
                                        ? "; it has none."
                                        : ", such as one of its own: " + address.credentials() + "."));
                    }
                    return owner.credentials();
                });
    }

    private static Owner owner(String text, Param.Chain chain, String expected) {
        if (text.strip().matches("(?i)[a-z_]+_x?sk1\\w+")) {
            throw new IllegalArgumentException(
                    "That is a signing key. Keep it secret, and give its address or its verification key.");
        }
        Owner owner =
                Owner.parse(text).orElseThrow(() -> Param.mustBe(expected + ", whole and with its checksum right"));
        if (owner.spelledAs() != null && !chain.accepts().test(owner.spelledAs())) {
            throw new IllegalArgumentException("It is an address of another network, and this index holds "
                    + chain.network().name() + ". Ask an instance of that network.");
        }
        return owner;
    }
}
