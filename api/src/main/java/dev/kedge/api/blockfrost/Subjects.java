package dev.kedge.api.blockfrost;

import dev.kedge.api.http.RequestText;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.ledger.StoredAccount;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.Account;
import dev.kedge.store.staking.CertificateRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Reads what a path names. A malformed name is a 400, and one that the chain has never had, or that the rules hide, a 404. */
record Subjects(Call call) {
    private static final int AS_ACCOUNT = Relation.mask(
            Relation.OUTPUT_STAKE,
            Relation.UNUSED_OUTPUT_STAKE,
            Relation.STAKE_REGISTRATION,
            Relation.STAKE_DEREGISTRATION,
            Relation.STAKE_DELEGATION,
            Relation.DREP_DELEGATION,
            Relation.POOL_OWNER,
            Relation.POOL_REWARD,
            Relation.MIR_RECIPIENT,
            Relation.WITHDRAWAL);

    /** An address that an output has paid, or a payment credential, whose prefix does not tell a key from a script. */
    Owners payee(String text) {
        Owners owners = coveredPayee(text);
        requirePaid(owners);
        return owners;
    }

    /** A page about the outputs of the path's payee, or about the transactions that moved them. */
    Listing.Page pageOfPayee(Function<Owners, Listing.Page> page) {
        Owners owners = coveredPayee(call.argument());
        return page(() -> requirePaid(owners), () -> page.apply(owners));
    }

    /** The same for the path's stake address. */
    Listing.Page pageOfAccount(Function<Owners, Listing.Page> page) {
        Owners owners = coveredAccount(false);
        return page(() -> requireAccount(owners), () -> page.apply(owners));
    }

    /** A page of which any row proves that its subject exists. */
    Listing.Page page(Runnable requireSubject, Supplier<Listing.Page> page) {
        return read(requireSubject, page, found -> found.items().isEmpty());
    }

    /** Saves asking whether a subject exists where the answer shows that. A subject that the rules hide is not read at all. */
    <T> T read(Runnable requireSubject, Supplier<T> read, Predicate<T> isEmpty) {
        if (!call.shown().hidesNothing()) {
            requireSubject.run();
            return read.get();
        }
        T answer = read.get();
        if (isEmpty.test(answer)) {
            requireSubject.run();
        }
        return answer;
    }

    Owners coveredPayee(String text) {
        Owners owners = wellFormedPayee(text);
        call.coverage().require(owners.keys());
        call.coverage().requireWholePast();
        return owners;
    }

    void requirePaid(Owners owners) {
        if (!wasPaid(shown(owners))) {
            throw Refusal.notFound("address");
        }
    }

    boolean wasPaid(Owners owners) {
        return hasAny(historyOrTraces(owners, Relation.OUTPUT.bit()));
    }

    /** Looks up what a list's path names with the request's next round trip. What is malformed is left for the route to refuse. */
    static void expect(Snapshot snapshot, String path, List<String> arguments) {
        if (path.startsWith("/addresses/") || path.startsWith("/accounts/")) {
            Owner.parse(arguments.get(0)).ifPresent(owner -> KeyTable.expect(snapshot, owner.keys()));
        } else if (path.startsWith("/assets/policy/")) {
            Typed.hex(arguments.get(0), PolicyId.SIZE)
                    .ifPresent(policy -> KeyTable.expect(snapshot, List.of(new PolicyId(policy))));
        } else if (path.startsWith("/assets/") && snapshot.coverage().hasEverySubject()) {
            AssetId.parse(arguments.get(0)).ifPresent(asset -> AssetRow.expect(snapshot, asset));
        }
    }

    Owners wellFormedPayee(String text) {
        Optional<Owner> owner = Typed.hex(text).isPresent() ? Optional.empty() : Owner.parse(text);
        Optional<Address> address = owner.map(Owner::exactAddress).filter(call.snapshot()::accepts);
        if (address.isPresent()) {
            return new Owners(Set.of(address.get()), Owners.Part.EITHER);
        }
        byte[] hash = owner.filter(any -> text.matches("(addr_vkh|addr_vk|script)1\\w+"))
                .map(one -> one.credentials().get(0).hash())
                .orElseThrow(() -> RequestText.malformed(
                        "address",
                        text,
                        "an address of " + call.snapshot().network().name() + ", or addr_vkh1… or script1…"));
        return new Owners(Set.of(Credential.key(hash), Credential.script(hash)), Owners.Part.PAYMENT);
    }

    /** Reads a stake address, or where the route allows it a credential. */
    Owners account(boolean byCredentialToo) {
        Owners owners = coveredAccount(byCredentialToo);
        requireAccount(owners);
        return owners;
    }

    private Owners coveredAccount(boolean byCredentialToo) {
        String text = call.argument();
        Credential staker = Owner.parse(text)
                .filter(owner -> owner.spelledAs() == null
                        ? byCredentialToo && text.matches("(stake_vkh|stake_vk|script)1\\w+")
                        : text.startsWith("stake")
                                && owner.spelledAs().isReward()
                                && call.snapshot().accepts(owner.spelledAs()))
                .map(owner -> owner.credentials().get(0))
                .orElseThrow(() -> RequestText.malformed(
                        "stake address",
                        text,
                        "a stake address of " + call.snapshot().network().name()));
        call.coverage().require(List.of(staker));
        call.coverage().requireWholePast();
        return new Owners(Set.of(staker), Owners.Part.STAKE);
    }

    private void requireAccount(Owners owners) {
        if (!isAccount(owners, owners.credentials().get(0))) {
            throw Refusal.notFound("stake address");
        }
    }

    /** Reads a stake address for a route that needs the ledger. Empty if it has never been registered. */
    Optional<StoredAccount> ledgerAccount() {
        LedgerAt ledger = call.ledger();
        return StoredAccount.find(ledger, account(false).credentials()).stream().findFirst();
    }

    /** A pool that is registered or once was. */
    PoolRow pool(String text) {
        Credential id = Typed.hex(text)
                .or(() -> Typed.bech32(text)
                        .filter(typed -> typed.prefix().equals("pool"))
                        .map(Typed.Prefixed::payload))
                .filter(hash -> hash.length == Credential.HASH_SIZE)
                .map(Credential::key)
                .orElseThrow(() -> RequestText.malformed("pool id", text, "pool1… or 56 hex digits"));
        return call.shown().among(PoolRow.find(call.ledger(), List.of(id))).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("pool"));
    }

    AssetRow asset(String text) {
        return asset(coveredAsset(text));
    }

    AssetId coveredAsset(String text) {
        AssetId asset = wellFormedAsset(text);
        call.coverage().require(List.of(asset));
        call.coverage().requireWholePast();
        return asset;
    }

    AssetRow asset(AssetId asset) {
        return call.shown().asset(asset.fingerprint(), call.until()).orElseThrow(() -> Refusal.notFound("asset"));
    }

    static AssetId wellFormedAsset(String text) {
        return AssetId.parse(text)
                .filter(any -> text.chars().allMatch(HexFormat::isHexDigit))
                .orElseThrow(
                        () -> RequestText.malformed("asset", text, "a policy id and a name of up to 32 bytes, in hex"));
    }

    /** A malformed hash is a 404 too. */
    TxRow transaction() {
        Hash hash = Typed.hash(call.argument()).orElseThrow(() -> Refusal.notFound("transaction"));
        return call.shown().transaction(hash, call.until()).orElseThrow(() -> call.notFound("transaction"));
    }

    /** A whole number that PostgreSQL's integer holds, as Blockfrost demands. */
    static long number(String what, String text) {
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
            throw RequestText.malformed(what, text, "a whole number from 0 to " + Integer.MAX_VALUE);
        }
        return Long.parseLong(text);
    }

    /** The transactions with one of these relations to the owners. */
    RowSource<Touch> history(Owners owners, int relations) {
        return History.having(call.snapshot(), owners.relations(call.snapshot()), relations);
    }

    /** db-sync has a stake address once an output, a valid transaction or the genesis files have named it. */
    private boolean isAccount(Owners owners, Credential staker) {
        Snapshot snapshot = call.snapshot();
        if (hasAny(historyOrTraces(shown(owners), AS_ACCOUNT)
                .filter(touch -> (touch.relations() & Relation.OUTPUT_STAKE.bit()) != 0 || countsFor(staker, touch)))) {
            return true;
        }
        boolean named = Account.isInGenesis(snapshot, staker)
                || hasAny(History.withProposals(snapshot, Map.of(), List.of(staker))
                        .filter(this::isValid));
        return named && ListVisibility.showsCredential(snapshot, staker);
    }

    /** A trace does not tell whether its transactions were valid, but a certificate that took effect does. */
    private boolean countsFor(Credential staker, Touch transaction) {
        if (!call.coverage().isPruned(transaction.key().slot())) {
            return isValid(transaction);
        }
        if (!hasAny(CertificateRow.transactionsNaming(call.snapshot(), staker))
                && !Account.isInGenesis(call.snapshot(), staker)) {
            throw call.coverage().pruned("The transaction that named this stake address");
        }
        return true;
    }

    private RowSource<Touch> historyOrTraces(Owners owners, int relations) {
        return History.orTracesHaving(call.snapshot(), owners.relations(call.snapshot()), relations);
    }

    private boolean isValid(Touch transaction) {
        return TxBytes.first(call.snapshot(), List.of(transaction.key().position()))
                .get(0)
                .valid();
    }

    private boolean hasAny(RowSource<Touch> transactions) {
        return !ExhaustiveScan.rows(transactions, call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty();
    }

    private Owners shown(Owners owners) {
        return hasVisibleAddress(owners)
                ? owners
                : owners.only(Set.copyOf(call.shown().among(List.copyOf(owners.keys()))));
    }

    /** Rules that allow a wallet's stake key show its outputs under its payment key too. */
    private boolean hasVisibleAddress(Owners owners) {
        Snapshot snapshot = call.snapshot();
        if (!ListVisibility.ADDRESSES.canHide(snapshot) || owners.credentials().isEmpty()) {
            return false;
        }
        RowSource<AddressRow> own =
                AddressRow.with(snapshot, owners.credentials()).filter(row -> owners.own(row.address()));
        return !call.shown()
                .first(own, call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty();
    }
}
